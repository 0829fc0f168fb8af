# frozen_string_literal: true

require "set"

using IterationProbe::Native

module IterationProbe
  # Marks the class of a generated input, which is shown by its fields.
  module Generated; end

  # Text for a value, as `inspect` prints it, but bounded, without addresses, and without calling
  # any method that the program defines.
  class Preview
    SHORT = 120
    LONG = 480
    # One large field must leave room for those that tell the object from others.
    FIELD = 60
    MAX_DEPTH = 6
    # An object inside another often points back at its owner, and would drown what is its own.
    MAX_OBJECT_DEPTH = 2
    BARE_KEY = /\A:(?![@$])[[:word:]]+[?!]?\z/

    # Classes whose own `inspect` is short and calls nothing else.
    PLAIN = [Rational, Complex, Regexp, Time, Encoding, MatchData].to_h do |core|
      [core, core.instance_method(:inspect)]
    end
    MESSAGE = Exception.instance_method(:to_s)
    STRUCT_FIELDS = Struct.instance_method(:to_h)
    DATA_FIELDS = Data.instance_method(:to_h)
    OUTLINES = Hash.new do |all, type|
      all[type] = "#<#{MODULE_NAME.bind_call(type)} …>"
    end.compare_by_identity
    KEY_LABELS = {}.compare_by_identity

    def self.of(value, limit = SHORT) = cut(new(limit).write(value), limit)

    # A loop's growing result is previewed in every round, and Ruby prints integers far faster itself.
    def self.of_variable(value)
      head = value.__first(SHORT / 3 + 1) if Array === value
      is_plain = head&.all?(Integer) && !Native::REDEFINED[:inspect] && !Native::REDEFINED[:to_s]
      is_plain ? cut(head.__inspect, SHORT) : of(value)
    end

    def self.of_string(text)
      quoted = text.__inspect if text.__bytesize <= SHORT
      quoted && quoted.size <= SHORT ? quoted : of(text)
    end

    # No more than the kind of object.
    def self.outline(object)
      case object
      when Hash then "{…}"
      when Array then "[…]"
      else OUTLINES[CLASS_OF.bind_call(object)]
      end
    end

    def self.cut(text, limit) = text.size > limit ? "#{text[0, limit - 1]}…" : text

    def initialize(limit)
      @limit = limit
      @text = +""
      @path = []
    end

    def write(value)
      case value
      when Integer then @text << (value.bit_length > 4 * @limit ? "#<Integer …>" : value.to_s)
      when String then @text << value.__byteslice(0, 4 * @limit).__inspect
      when Symbol, Float, nil, true, false then @text << value.inspect
      when Hash then nest(value, "{", "}") { write_pairs(value) }
      when Array then nest(value, "[", "]") { write_items(value) }
      else write_object(value)
      end
    end

    private

    def write_object(value)
      case value
      when Struct then write_record(value, "struct ", STRUCT_FIELDS.bind_call(value))
      when Data then write_record(value, "data ", DATA_FIELDS.bind_call(value))
      when Set then write_set(value)
      when Range then write_range(value)
      when Exception then @text << "#<#{name_of(value)}: #{MESSAGE.bind_call(value)[0, @limit]}>"
      when Module then @text << (MODULE_NAME.bind_call(value) || "#<Class>")
      when Generated then write_record(value, "", variables(value).transform_keys { _1[1..] })
      else write_instance(value)
      end
    end

    def write_instance(value)
      type = CLASS_OF.bind_call(value)
      return @text << PLAIN[type].bind_call(value) if PLAIN.key?(type)

      case MODULE_NAME.bind_call(type)
      when "OpenStruct" then write_record(value, "", VARIABLE.bind_call(value, :@table) || {})
      when "Date", "DateTime" then write_date(value, type)
      else write_record(value, "", variables(value))
      end
    end

    def write_date(value, type)
      text = type.instance_method(:to_s) if type.method_defined?(:to_s)
      is_native = text && text.source_location.nil? && text.owner.equal?(type)
      return write_record(value, "", variables(value)) unless is_native

      @text << "#<#{MODULE_NAME.bind_call(type)}: #{text.bind_call(value)}>"
    end

    def name_of(value) = MODULE_NAME.bind_call(CLASS_OF.bind_call(value))

    def variables(value)
      fields = {}
      VARIABLE_NAMES.bind_call(value).each do |name|
        fields.__store(name, VARIABLE.bind_call(value, name)) unless name.start_with?("@__")
      end
      fields
    end

    def write_record(value, kind, fields)
      title = "#{kind}#{name_of(value)}".rstrip
      return @text << "#<#{title}>" if fields.empty?
      return @text << "#<#{title} …>" if @path.size > MAX_OBJECT_DEPTH

      nest(value, "#<#{title} ", ">") do
        names = fields.keys
        write_each(names.size) do |index|
          @text << names[index].to_s << "="
          write(fields[names[index]])
        end
      end
    end

    def write_set(set)
      table = VARIABLE.bind_call(set, :@hash) || {}
      nest(set, "#<Set: {", "}>") { write_items(table.__keys) }
    end

    def write_range(range)
      return @text << range.inspect if NilClass === range.begin && NilClass === range.end

      write(range.begin) unless NilClass === range.begin
      @text << (range.exclude_end? ? "..." : "..")
      NilClass === range.end ? @text : write(range.end)
    end

    def write_items(items) = write_each(items.__size) { |index| write(items.__at(index)) }

    def write_pairs(table)
      keys = table.__keys
      values = table.__values
      write_each(keys.size) do |index|
        key = keys[index]
        Symbol === key ? @text << key_label(key) : write(key) << " => "
        write(values[index])
      end
    end

    def key_label(key)
      KEY_LABELS[key] ||= BARE_KEY.match?(key.inspect) ? "#{key.name}: " : "#{key.name.inspect}: "
    end

    # Leaving a block early is slow in this engine, so the loops here are `while`.
    def write_each(count)
      index = 0
      is_field = @path.size > 1 && !(Array === @path[0])
      limit = is_field ? [@text.bytesize + FIELD, 2 * @limit].min : 2 * @limit
      while index < count && @text.bytesize <= limit
        @text << ", " if index > 0
        yield index
        index += 1
      end
      @text << ", …" if index < count
    end

    def nest(value, opening, closing)
      @text << opening
      if @path.size >= MAX_DEPTH || inside?(value)
        @text << "..."
      else
        @path.__push(value)
        yield
        @path.__pop
      end
      @text << closing
    end

    def inside?(value)
      depth = @path.size - 1
      depth -= 1 until depth < 0 || SAME.bind_call(@path[depth], value)
      depth >= 0
    end
  end
end
