# What a run supposes. Each supposition is reported as a step, so that no verdict hides one.
module IterationInputs
  SUPPOSED = {}
  ASKED = {}

  class << self
    def suppose(text)
      IterationProbe.untraced { SUPPOSED[text] = true }
      IterationProbe.stand_in("supposed: #{text}")
    end

    # Gives a test these answers for the first elements that it is asked about. The others get its own.
    def assume(test, element, answers, own)
      position = IterationProbe.untraced do
        seen = ASKED[test] ||= {}.compare_by_identity
        seen[element] ||= seen.size
      end
      return own if position >= answers.size || !answers[position] == !own

      suppose("#{test} is #{!!answers[position]} for some elements")
      answers[position]
    end
  end
end

module Kernel
  private

  # Lets unknown code call back into the user's, each time that it runs.
  def Always(text)
    IterationInputs.suppose(text)
    yield
  rescue FiberError
    # A coroutine would wait here for its next turn.
    nil
  end

  # The same, but only the first time.
  def Once(text, &action)
    Always(text, &action) unless IterationInputs::SUPPOSED.key?(text)
  end
end
