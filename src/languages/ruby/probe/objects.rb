# frozen_string_literal: true

using IterationProbe::Native

module IterationProbe
  # Turns values into the tokens of events, and numbers the objects among them.
  class Objects
    # A preview costs as much as a hundred visits. Beyond these counts an object gets only an
    # outline at first, and a real preview if a change happens next to it.
    FULL_PREVIEWS = 25_000
    PREVIEWS_IN_A_HUGE_COLLECTION = 1000
    LATE_PREVIEWS = 2000
    FINAL_PREVIEWS = 500

    def initialize
      @tokens = {}.compare_by_identity
      @described = {}.compare_by_identity
      @late_previews = 0
    end

    # Nil unless the object has had a real preview.
    def [](object) = @described[object]

    def token(value)
      case value
      when Integer then value <= MAX_INTEGER && value >= MIN_INTEGER ? value : Preview.of(value)
      when String then @tokens[value] || Preview.of_string(value)
      when Symbol, Float, NilClass, TrueClass, FalseClass then value.inspect
      else @tokens[value] || introduce(value)
      end
    end

    # An element is sent as itself, so that it goes by the same name as in its cell.
    def variable_token(value)
      case value
      when Integer, String, Symbol, Float, NilClass, TrueClass, FalseClass
        @described[value] ? Preview.of(value) : token(value)
      else @described[value]&.current_token || Preview.of_variable(value)
      end
    end

    # Takes a plain array. The result may be that same array.
    def tokens(values)
      return values if small_integers?(values)
      return values.map { |value| token(value) } if values.size <= FULL_PREVIEWS

      head = tokens(values.first(PREVIEWS_IN_A_HUGE_COLLECTION))
      head + rough_tokens(values.drop(PREVIEWS_IN_A_HUGE_COLLECTION))
    end

    def describe(object)
      @described[object] || begin
        described = Described.new(number(object), object)
        described.describe(Preview.of(object, Preview::LONG))
        TRACKED[object]&.attend_to_next_change
        @described.__store(object, described)
      end
    end

    def mutable?(value)
      case value
      when Integer, Symbol, Float, NilClass, TrueClass, FalseClass, Module, Proc then false
      else !FROZEN.bind_call(value)
      end
    end

    def sharpen(object)
      return unless @tokens.size > @described.size && @late_previews < LATE_PREVIEWS

      @late_previews += 1
      describe(object) if @tokens[object]
    end

    # The last word on how each object looks, for the few objects of a small run.
    def check_all
      @described.each_value(&:check_at_last) if @described.size <= FINAL_PREVIEWS
    end

    private

    def introduce(object)
      @described.size < FULL_PREVIEWS ? describe(object).token : outline(object)
    end

    def number(object) = @tokens[object] || @tokens.__store(object, [@tokens.size])

    def rough_tokens(values)
      return values.map { |text| @tokens[text] || Preview.of_string(text) } if values.all?(String)

      values.map do |value|
        case value
        when Hash, Array, Struct then @tokens[value] || outline(value)
        when Integer, String, Symbol, Float, NilClass, TrueClass, FalseClass then token(value)
        else @tokens[value] || outline(value)
        end
      end
    end

    def outline(object)
      EVENTS.__push(Event::DESCRIBE, @tokens.size, Preview.outline(object), nil)
      @tokens.__store(object, [@tokens.size])
    end

    def small_integers?(values)
      return false if values.empty? || !values.all?(Integer)

      values.max <= MAX_INTEGER && values.min >= MIN_INTEGER
    end
  end

  OBJECTS = Objects.new
end
