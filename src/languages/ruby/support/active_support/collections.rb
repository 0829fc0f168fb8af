module IterationInputs
  module Collections
    def exclude?(value) = !include?(value)
    def many?(&) = count(&) > 1
    def index_by = to_h { |element| [yield(element), element] }
    def index_with(value = nil) = to_h { |element| [element, block_given? ? yield(element) : value] }
    def including(*values) = to_a + values.flatten(1)
    def compact_blank = reject(&:blank?)
    def pick(*keys) = first(1).pluck(*keys).first

    def excluding(*values)
      unwanted = values.flatten(1)
      reject { |element| unwanted.include?(element) }
    end
    alias without excluding

    # A generated element stands for a record, which has a method for each column.
    def pluck(*keys)
      map do |element|
        values = keys.map { |key| element.respond_to?(:[]) ? element[key] : element.public_send(key) }
        keys.size == 1 ? values.first : values
      end
    end
  end

  module Lists
    %i[second third fourth fifth].each.with_index(1) { |name, slot| define_method(name) { self[slot] } }
    def second_to_last = self[-2]
    def from(position) = self[position..] || []
    def to(position) = self[0..position]
    def deep_dup = map(&:deep_dup)
    def compact_blank! = delete_if(&:blank?)
    def extract_options! = last.instance_of?(Hash) ? pop : {}

    def extract!
      taken = []
      reject! { |element| yield(element) && (taken << element) }
      taken
    end

    def in_groups_of(count, filler = nil, &)
      padded = filler == false ? self : self + Array.new(-size % count, filler)
      block_given? ? padded.each_slice(count, &) : padded.each_slice(count).to_a
    end

    def to_sentence(words_connector: ", ", two_words_connector: " and ", last_word_connector: ", and ")
      size < 3 ? join(two_words_connector) : "#{self[...-1].join(words_connector)}#{last_word_connector}#{last}"
    end
  end

  module Wrapping
    def wrap(value) = value.nil? ? [] : Array.try_convert(value) || [value]
  end

  module Tables
    TO_SYMBOL = ->(key) { key.respond_to?(:to_sym) ? key.to_sym : key }

    def symbolize_keys = to_hash.transform_keys(&TO_SYMBOL)
    def symbolize_keys! = transform_keys!(&TO_SYMBOL)
    def stringify_keys = transform_keys(&:to_s)
    def stringify_keys! = transform_keys!(&:to_s)
    def deep_transform_keys(&) = Tables.with_keys(self, &)
    def deep_symbolize_keys = deep_transform_keys(&TO_SYMBOL)
    def deep_stringify_keys = deep_transform_keys(&:to_s)
    def deep_dup = dup.transform_values!(&:deep_dup)
    def compact_blank = reject { |_, value| value.blank? }
    def compact_blank! = delete_if { |_, value| value.blank? }
    def reverse_merge(others) = others.merge(self)
    def reverse_merge!(others) = replace(reverse_merge(others))
    def except!(*keys) = tap { keys.each { |key| delete(key) } }
    def extract!(*keys) = slice(*keys).tap { except!(*keys) }
    def deep_merge(others, &) = dup.deep_merge!(others, &)
    def with_indifferent_access = IndifferentHash.new.update(self)

    def deep_merge!(others, &choose)
      merge!(others) do |key, mine, theirs|
        next mine.deep_merge(theirs, &choose) if Hash === mine && Hash === theirs

        choose ? choose.call(key, mine, theirs) : theirs
      end
    end

    def self.with_keys(value, &convert)
      case value
      when Hash then value.to_h { |key, inner| [convert.call(key), with_keys(inner, &convert)] }
      when Array then value.map { |inner| with_keys(inner, &convert) }
      else value
      end
    end
  end

  # Takes a symbol for the string of the same name.
  IndifferentHash = named(Class.new(Hash), :HashWithIndifferentAccess)
  IndifferentHash.class_eval do
    as_key = ->(key) { Symbol === key ? key.name : key }
    as_value = lambda do |value|
      next value.with_indifferent_access if value.instance_of?(Hash)

      Array === value && value.any?(Hash) ? value.map(&as_value) : value
    end

    %i[[] fetch delete dig assoc key? has_key? include? member?].each do |name|
      define_method(name) { |key, *rest, &block| super(as_key.call(key), *rest, &block) }
    end
    %i[[]= store].each { |name| define_method(name) { |key, value| super(as_key.call(key), as_value.call(value)) } }
    %i[values_at fetch_values].each { |name| define_method(name) { |*keys, &block| super(*keys.map(&as_key), &block) } }
    %i[slice except].each { |name| define_method(name) { |*keys| super(*keys.map(&as_key)).with_indifferent_access } }
    %i[select filter reject transform_values compact].each do |name|
      define_method(name) { |&block| block || name == :compact ? super(&block).with_indifferent_access : super() }
    end

    def update(*others)
      others.each do |other|
        other.each { |key, value| self[key] = block_given? && key?(key) ? yield(key.to_s, self[key], value) : value }
      end
      self
    end
    alias_method :merge!, :update

    def merge(...) = dup.update(...)
    def reverse_merge(others) = others.with_indifferent_access.update(self)
    def to_hash = {}.update(self)
  end

  # Not in Enumerable, where it would answer for methods that the inputs give to generated objects.
  [Array, Hash, Set, Range, Enumerator].each { |core| core.include(Collections) }
  Array.include(Lists).extend(Wrapping)
  Hash.include(Tables)
end
