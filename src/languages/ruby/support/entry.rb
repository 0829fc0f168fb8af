# Runs the inspected code as a method of its class, and works out its inputs.
module IterationInputs
  class BadInput < StandardError; end

  class << self
    # What `yield` calls in the inspected method.
    attr_accessor :block

    # The block defines the method `name`, in place of the user's. That is put back before the
    # call, so that recursion runs the method as it was written.
    def enter(scope, name, static:, list:, &definition)
      owner = static ? scope.singleton_class : (Module === scope ? scope : Object)
      original = own_method(owner, name)
      definition.call
      entry = owner.instance_method(name)
      original ? owner.define_method(name, original) : owner.remove_method(name)
      # A top-level method is private, or every generated object would answer to it.
      owner.send(:private, name) if original && owner.equal?(Object)

      @subject = subject_for(scope, static, list)
      @entered = name
      call_without_arguments(entry.bind(@subject))
    end

    # The value of an input. `owner` is what `ITS_OWNER` means at its outermost level.
    def given(name, owner, strict: false)
      @strict = strict
      value = yield
      IterationProbe.untraced { link(value, owner) }
    rescue StandardError, ScriptError => e
      raise BadInput, "#{name}: #{e.message}"
    ensure
      @strict = false
    end

    def answer_super(answer) = @super_answer = answer

    private

    def super_call?(receiver, name) = name == @entered && receiver.equal?(@subject)

    def own_method(owner, name)
      is_own = owner.method_defined?(name, false) || owner.private_method_defined?(name, false)
      owner.instance_method(name) if is_own
    end

    def subject_for(scope, is_static, is_list)
      return [].extend(scope) if is_list && scope.instance_of?(Module)

      return [].extend(Forgiving) if is_list && !(Module === scope)

      subject = is_static || !(Module === scope) ? scope : blank(scope)
      # A module's `self.class.shared` is an input of the module, for want of a class.
      subject.define_singleton_method(:class) { scope } if scope.instance_of?(Module) && !is_static
      subject.extend(Forgiving)
    end

    # The method sets its own parameters, so nil will do for each.
    def call_without_arguments(method)
      positional = method.parameters.filter_map { |type, _| type if type == :req || type == :opt }
      keywords = method.parameters.filter_map { |type, name| [name, nil] if type == :key || type == :keyreq }
      method.call(*Array.new(positional.size), **keywords.to_h) { |*args| @block&.call(*args) }
    end
  end
end
