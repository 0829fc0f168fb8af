# What takes the place of methods that are not at hand.
module IterationInputs
  # Ruby tries these on any object, and must be told that they are not there.
  CONVERSIONS = %i[to_a to_ary to_hash to_int to_io to_path to_proc to_regexp to_str coerce].freeze

  CORE_MODULES = Object.constants.reject { |name| Object.autoload?(name) }.map(&:name).freeze

  # Gives a class or module a name to be shown by, and leaves that name free for the program.
  def self.named(anonymous, name, home = Object)
    home.const_set(name, anonymous)
    home.send(:remove_const, name)
  end

  # Answers any unknown method, and records the call.
  module Forgiving
    def method_missing(name, *args)
      return super if CONVERSIONS.include?(name) || IterationInputs.strict?

      IterationInputs.answer_unknown(self, name, args)
    end

    def respond_to_missing?(*) = false
  end

  # The result of a call that nothing is known about. It is empty, so it feeds no loop.
  StandIn = named(Class.new, :StandIn)
  StandIn.class_eval do
    include Forgiving

    def to_s = "stand-in"
    def inspect = "#<StandIn>"
    def to_str = to_s
    def to_a = []
    def to_h = {}
    def to_i = 0
    def to_f = 0.0
    def size = 0
    def length = 0
    def empty? = true
    def coerce(number) = [number, 0]
    def <=>(_other) = 0

    %i[< <= > >=].each { |comparison| define_method(comparison) { |_other| false } }
  end

  class << self
    # While the user's own expression is worked out, a misspelt name should be an error.
    def strict? = @strict

    def forgive(owner)
      return if Module === owner && CORE_MODULES.include?(owner.name)

      owner.extend(Forgiving)
      owner.include(Forgiving) if Module === owner
    end

    def stand_in_on_any_object(*names)
      Object.include(Module.new do
        define_method(:method_missing) do |name, *args|
          next super(name, *args) if nil? || !names.include?(name)

          IterationInputs.answer_unknown(self, name, args)
        end
      end)
    end

    def answer_unknown(receiver, name, args)
      # Data in a program is made as the program runs, so its links are followed when first read.
      unless LINKS.empty?
        settle
        return receiver.__send__(name, *args)
      end
      return record(receiver, :super, args, call_or_give(@super_answer, args)) if super_call?(receiver, name)

      if name.match?(/\w=\z/)
        assign(receiver, name[0..-2].to_sym, args.first) unless receiver.frozen?
        return args.first
      end
      record(receiver, name, args, name.end_with?("?") ? false : StandIn.new)
    end

    # A lambda is the body of a method, and takes as many of the arguments as it names.
    def call_or_give(answer, args, &block)
      return answer unless Proc === answer && answer.lambda?

      answer.call(*(answer.arity < 0 ? args : Array.new(answer.arity) { |slot| args[slot] }), &block)
    end

    def record(receiver, name, args, result)
      call = "#{label_of(receiver)}#{name}"
      call += "(#{args.map { |arg| IterationProbe.preview(arg) }.join(", ")})" unless args.empty?
      IterationProbe.stand_in(StandIn === result ? call : "#{call} → #{IterationProbe.preview(result)}")
      result
    end

    private

    def label_of(receiver)
      receiver.equal?(@subject) ? "" : "#{IterationProbe.preview(receiver)}."
    end
  end
end
