# What takes the place of libraries, constants and superclasses that are not at hand.
module IterationInputs
  ERROR_NAME = /(Error|Exception|Invalid|NotFound|Failure|Failed|Timeout)\z/

  STAND_INS = {}

  # Marks a module that stands in for a missing constant. It lends a class its macros and methods.
  module Missing
    include Forgiving

    def included(owner) = IterationInputs.forgive(owner)
    alias extended included
    alias prepended included

    # For `raise Unauthorized`, whose name does not show that it is an error.
    def exception(message = name, *) = Class === self ? super(message) : RuntimeError.new(message).extend(self)
  end

  module MissingConstants
    def const_missing(name)
      IterationInputs.missing_constant(self, name)
    end
  end

  module MissingLibraries
    private

    def require(name)
      super
    rescue LoadError
      IterationProbe.stand_in("require #{name.inspect}")
      false
    end
  end

  class << self
    def stand_in_for_libraries
      Module.prepend(MissingConstants)
      Object.include(MissingLibraries)
      stand_in_for_rubygems if Object.autoload?(:Gem)
    end

    def missing_constant(scope, name)
      home = Missing === scope ? scope : Object
      return home.const_get(name, false) if home.const_defined?(name, false)

      STAND_INS[[home, name]] ||= begin
        stand_in = name.match?(ERROR_NAME) ? error_class : Module.new
        named(stand_in.extend(Missing), name, home)
      end
    end

    # A superclass: the real one if it is there, else one that takes any arguments and any call.
    def base
      superclass = yield
      return superclass if Class === superclass

      @bases ||= {}.compare_by_identity
      @bases[superclass] ||= Class.new do
        IterationInputs.forgive(self)
        include superclass if Module === superclass

        def initialize(*, **) = nil
      end
    end

    # Sets a constant or class variable by its path, such as "Shop::LIMIT" or "Shop::@@all".
    def define(path, value)
      *scopes, name = path.split("::").reject(&:empty?)
      scope = scopes.inject(Object) { |outer, inner| outer.const_get(inner) }
      return scope.class_variable_set(name, value) if name.start_with?("@@")

      scope.send(:remove_const, name) if scope.const_defined?(name, false)
      scope.const_set(name, value)
    end

    private

    # Loading RubyGems takes most of a generated run's time, and only its versions work without files.
    def stand_in_for_rubygems
      Object.send(:remove_const, :Gem)
      gem = Object.const_set(:Gem, Module.new.extend(Missing))
      gem.autoload(:Version, "rubygems/version")
      gem.autoload(:Requirement, "rubygems/requirement")
    end

    def error_class
      Class.new(StandardError) { def initialize(message = nil, *, **) = super(message) }
    end
  end
end
