# Generated objects: `Fake(id: 1, paid?: true)`, `Fake(Order, total: 10)`, `Fake([1, 2], name: "a")`.
module IterationInputs
  Fake = named(Class.new, :Fake)
  Fake.class_eval do
    extend Forgiving
    include Forgiving

    def to_s = "fake#{@id}"
    def inspect = IterationProbe.preview(self)
    def <=>(other) = Fake === other ? @id.to_i <=> other.instance_variable_get(:@id).to_i : nil
  end

  # The methods of a generated object are its own, so a copy has to be given them again.
  module Copyable
    def dup = clone(freeze: false)
  end

  DEFAULTS = Hash.new { |all, owner| all[owner] = [] }.compare_by_identity

  # A field's value that is another input, or a part of one, and so can only be found later.
  Link = Struct.new(:find)
  LINKS = []

  class << self
    def settle = IterationProbe.untraced { LINKS.shift.call until LINKS.empty? }

    # Keeps an assignment out of `initialize`, for instances that are made without it.
    def default(owner, &assignment) = DEFAULTS[owner] << assignment

    def fake(base, fields)
      object = Module === base || base.nil? ? blank(base) : base
      object.extend(Forgiving, Copyable, IterationProbe::Generated)
      fields.each { |name, value| assign(object, name.to_sym, value, field: true) }
      Data === object ? with_members(object, fields) : object
    end

    # An instance with the first values of its variables, but without a call to `initialize`.
    def blank(owner)
      object = Class === owner ? owner.send(:allocate) : Fake.new
      object.extend(owner) if owner.instance_of?(Module)
      object.send(:initialize) if Set === object
      ancestors = owner ? owner.ancestors.reverse : []
      ancestors.flat_map { |ancestor| DEFAULTS.fetch(ancestor, []) }.each do |assignment|
        object.instance_exec(&assignment)
      rescue StandardError
        next
      end
      object
    end

    # Sets a variable, and answers to its name unless the user's class has a method for that.
    def assign(object, name, value, field: false)
      return LINKS << -> { assign(object, name, value.find.call, field:) } if Link === value
      return set_variable(object, name, value) if name.start_with?("@")
      return object[name] = value if Struct === object && object.members.include?(name)
      return answer_anything(object, value) if name == :method_missing

      is_defined = users_method?(object, name)
      variable = variable_for(name, value, is_defined)
      set_variable(object, variable, value)
      define_answer(object, name, variable, field) unless is_defined
    end

    # Puts what `ITS_OWNER` and `ITS_LIST` stand for in their place.
    def link(value, owner, list = nil, seen = {}.compare_by_identity)
      return value if seen.key?(value)

      seen[value] = true
      case value
      when Array, Set then value.each { |element| link(element, owner, value, seen) }
      when Hash then value.each_value { |element| link(element, owner, value, seen) }
      when IterationProbe::Generated then link_fields(value, { ITS_OWNER => owner, ITS_LIST => list }, seen)
      end
      value
    end

    private

    # A hash keeps the default that the class gave the one it replaces.
    def set_variable(object, name, value)
      old = object.instance_variable_get(name)
      if Hash === old && Hash === value && !value.frozen? && !value.default_proc && value.default.nil?
        old.default_proc ? value.default_proc = old.default_proc : value.default = old.default
      end
      object.instance_variable_set(name, value)
    end

    def link_fields(object, holders, seen)
      fields = object.instance_variables.to_h { |name| [name, object.instance_variable_get(name)] }
      fields.merge!(object.each_pair.to_h) if Struct === object
      fields.each do |name, value|
        is_mark = Symbol === value && holders.key?(value) && !object.frozen?
        is_mark ? assign(object, name, holders[value]) : link(value, object, nil, seen)
      end
    end

    def users_method?(object, name)
      owner = object.singleton_class
      return false unless owner.method_defined?(name) || owner.private_method_defined?(name)

      method = owner.instance_method(name)
      method.owner != Object && method.source_location&.first == IterationProbe::PROGRAM
    end

    # Previews show the variables, but for those whose names start with two underscores.
    def variable_for(name, value, is_defined)
      is_shown = name.match?(/\A\w+\??\z/) && (is_defined || !(Proc === value && value.lambda?))
      is_shown ? :"@#{name.name.delete_suffix("?")}" : :"@__#{name.name.unpack1("H*")}"
    end

    def define_answer(object, name, variable, is_field)
      object.define_singleton_method(name) do |*args, &block|
        answer = instance_variable_get(variable)
        result = IterationInputs.call_or_give(answer, args, &block)
        is_read = args.empty? && result.equal?(answer) && (is_field || Enumerable === result)
        is_read ? result : IterationInputs.record(self, name, args, result)
      end
    end

    def answer_anything(object, answer)
      object.define_singleton_method(:respond_to_missing?) { |name, _all| !CONVERSIONS.include?(name) }
      object.define_singleton_method(:method_missing) do |name, *args|
        next super(name, *args) if CONVERSIONS.include?(name)

        IterationInputs.record(self, name, args, IterationInputs.call_or_give(answer, args))
      end
    end

    def with_members(object, fields)
      members = object.members.to_h { |name| [name, fields[name]] }
      Data.instance_method(:initialize).bind_call(object, **members)
      object
    end
  end
end

# In a field of an element: the object that has the collection, and the collection itself.
ITS_OWNER = :__its_owner
ITS_LIST = :__its_list

module Kernel
  private

  def Fake(base = nil, **fields) = IterationInputs.fake(base, fields)
  def Later(&find) = IterationInputs::Link.new(find)

  # A method that gives these answers one after another, and then stays with the last.
  def InTurn(*answers)
    calls = -1
    ->(*args) { IterationInputs.call_or_give(answers[[calls += 1, answers.size - 1].min], args) }
  end
end
