# A model of ActiveSupport, for code that counts on Rails being loaded. Each part is included, not
# defined, so that the program's own versions come first.
module IterationInputs
  module Presence
    def blank? = respond_to?(:empty?) ? !!empty? : !self
    def present? = !blank?
    def presence = (self if present?)
    def in?(collection) = collection.include?(self)
    def presence_in(collection) = (self if in?(collection))
    def deep_dup = dup

    def try(*args, **options, &)
      try!(*args, **options, &) if args.empty? || respond_to?(args.first)
    end

    def try!(*args, **options, &block)
      return if nil?
      return public_send(*args, **options, &block) unless args.empty?

      block.arity.zero? ? instance_eval(&block) : block.call(self)
    end
  end

  module Delegation
    def delegate(*names, to:, prefix: nil, allow_nil: false, **)
      names.map do |name|
        define_method(prefix ? :"#{prefix == true ? to : prefix}_#{name}" : name) do |*args, **options, &block|
          target = IterationInputs.delegate_of(self, to)
          next if allow_nil && target.nil? && !nil.respond_to?(name)

          target.public_send(name, *args, **options, &block)
        end
      end
    end
  end

  # `to:` may name a method, a variable or a constant, or be a chain such as "self.class".
  def self.delegate_of(object, target)
    target.to_s.split(".").inject(object) do |holder, name|
      case name
      when "self" then holder
      when /\A@@/ then holder.class.class_variable_get(name)
      when /\A@/ then holder.instance_variable_get(name)
      when /\A[A-Z]/ then holder.class.const_get(name)
      else holder.__send__(name)
      end
    end
  end

  Object.include(Presence)
  Module.include(Delegation)
end
