module IterationInputs
  # A length of time. It counts as its seconds, but moves a date by calendar months and days.
  Duration = named(Class.new, :Duration)
  SECONDS = { second: 1, minute: 60, hour: 3600, day: 86_400, week: 604_800, month: 2_629_746, year: 31_556_952 }.freeze
  Duration.class_eval do
    include Comparable

    attr_reader :parts, :value

    def initialize(parts)
      @parts = parts
      @value = parts.sum { |unit, count| SECONDS[unit] * count }
    end

    def +(other) = Duration.new(parts.merge(Duration === other ? other.parts : { second: other }) { |_, a, b| a + b })
    def -(other) = self + -other
    def -@ = self * -1
    def *(other) = Duration.new(parts.transform_values { |count| count * other })
    def /(other) = Duration === other ? value / other.value : Duration.new(second: value / other)
    def <=>(other) = value <=> (Duration === other ? other.value : other)
    def coerce(number) = [number, value]
    def is_a?(type) = super || value.is_a?(type)
    def eql?(other) = Duration === other && self == other
    def hash = value.hash
    def to_s = value.to_s
    def inspect = parts.map { |unit, count| "#{count} #{unit}#{"s" unless count == 1}" }.to_sentence
    def since(moment = Time.now) = moment + self
    def ago(moment = Time.now) = moment - self
    alias_method :from_now, :since
    alias_method :after, :since
    alias_method :before, :ago
    alias_method :until, :ago
    SECONDS.each { |unit, seconds| define_method(:"in_#{unit}s") { value.fdiv(seconds) } }

    def months = parts.fetch(:month, 0) + (12 * parts.fetch(:year, 0))
    def beyond_months = Duration.new(parts.except(:month, :year)).value
    def whole_days? = (parts.keys & %i[second minute hour]).empty?

    def respond_to_missing?(name, _all) = value.respond_to?(name)
    def method_missing(name, ...) = value.public_send(name, ...)
  end

  module Durations
    SECONDS.each_key do |unit|
      [unit, :"#{unit}s"].each { |name| define_method(name) { Duration.new(unit => self) } }
    end
    %i[kilobyte megabyte gigabyte].each.with_index(1) do |unit, power|
      [unit, :"#{unit}s"].each { |name| define_method(name) { self * (1024**power) } }
    end
  end

  # Prepended, since Time and Date have their own `+` and `-`.
  module Advancing
    def +(other) = Duration === other ? advance_by(other) : super
    def -(other) = Duration === other ? advance_by(-other) : super
  end

  module Moments
    def before?(other) = self < other
    def after?(other) = self > other
    def past? = self < self.class.current
    def future? = self > self.class.current
    def today? = Time.now.then { |now| [year, yday] == [now.year, now.yday] }
    def yesterday = self - 1.day
    def tomorrow = self + 1.day
    def beginning_of_day = Time.new(year, month, day, 0, 0, 0, Time === self && utc? ? "UTC" : nil)
    def end_of_day = beginning_of_day + Rational(86_399_999_999_999, 1_000_000_000)
    alias midnight beginning_of_day
  end

  module Times
    def to_time = self
    def ago(seconds) = self - seconds
    def since(seconds) = self + seconds

    def to_date
      require "date"
      Date.new(year, month, day)
    end

    private

    # The 31st of a month, a month later, is the last day of a shorter one.
    def advance_by(duration)
      years, index = (month - 1 + duration.months).divmod(12)
      last_day = (Time.utc(year + years, index + 1, 28) + (4 * 86_400)).then { |later| 32 - later.day }
      shift = Time.utc(year + years, index + 1, [day, last_day].min) - Time.utc(year, month, day)
      self + (shift.to_i + duration.beyond_months)
    end
  end

  module Dates
    private

    def advance_by(duration)
      date = self >> duration.months
      days = duration.beyond_months.quo(86_400)
      duration.whole_days? || DateTime === self ? date + days : date.to_time + duration.beyond_months
    end
  end

  # `Time.zone` is the machine's.
  module Clock
    def current = now
    def zone = self
    def today = now.to_date
  end

  module Calendar
    def current = self <= DateTime ? now : today
    def yesterday = today - 1
    def tomorrow = today + 1
  end

  Numeric.include(Durations)
  Time.include(Moments, Times).prepend(Advancing).extend(Clock)
  IterationProbe::Libraries.after_loading("date") do
    Date.include(Moments, Dates).prepend(Advancing).extend(Calendar)
    mark_gaps(Date, CALENDAR_GAPS)
  end
end
