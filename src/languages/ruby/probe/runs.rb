# frozen_string_literal: true

using IterationProbe::Native

module IterationProbe
  # One pass of one loop. The instrumented code holds it in a local variable, tells it of each
  # round from inside the loop's own body, and closes it in an `ensure`. No block of the program is
  # wrapped, so `break`, `$~`, arity and destructuring are Ruby's own.
  #
  # This class records nothing, and stands for a loop over something that is not a collection.
  class Run
    attr_reader :number, :tracked

    def initialize(site = NO_SITE, label = nil, walk = Walk::LIVE, stride = 1)
      @site = site
      @label = label
      @walk = walk
      @stride = stride
      @tracked = nil
      @number = nil
      @slot = -1
      @is_redone = false
      @is_broken = false
    end

    def visit = nil

    def width(size) = size

    def beside(other) = other

    def pattern(pattern) = pattern

    # For a block that is passed with `&`.
    def around(&block) = block

    # The same, where an array's iterator would give the block one element and nothing more.
    def around_one(&) = around(&)

    # `redo` starts the body again, which is not a new round.
    def redoing = @is_redone = true

    def redone? = @is_redone && !(@is_redone = false)

    # After `break` the loop gives a result as if it had finished.
    def breaking = @is_broken = true

    # The loop gave its result. These differ in how the result tells that it stopped early.
    def finish(result)
      close(Exit::FINISHED, next_slot) if @number && !@is_broken
      result
    end

    def finish_unless_truthy(result) = result ? result : finish(result)

    def finish_if_truthy(result) = result ? finish(result) : result

    def finish_if_at_end(result) = @number && at_end? ? finish(result) : result

    def finish_with_copy(result)
      RECORDER.derive(@tracked, @site, result) if @number
      finish(result)
    end

    def finish_with_copies(result)
      result.__each { |part| RECORDER.derive(@tracked, @site, part) } if @number && Array === result
      finish(result)
    end

    def leave
      close(Exit::LEFT, -1) if @number
    end

    # An inner `while` tests the cursor's slot again, and so sees whatever has slid into it.
    def reread(items)
      return items unless @number && TrackedList === @tracked && @tracked.items.equal?(items)

      has_shrunk = @reread_slot == @slot && @tracked.size < @reread_size
      begin_round(@slot, nil) if has_shrunk && @slot < @tracked.size
      @reread_slot = @slot
      @reread_size = @tracked.size
      items
    end

    # The body reads `items[place]`, where `place` is an index or a range near the cursor.
    def glance(items, place)
      case place
      when Integer then glance_span(items, place, 1)
      when Range then glance_range(items, place)
      end
      place
    end

    def glance_head(items, count) = glance_span(items, 0, count)

    def glance_tail(items, start)
      glance_span(items, start, MAX_INTEGER)
      start
    end

    def glance_span(items, start, count)
      return count unless @number && TrackedList === @tracked && @tracked.source.equal?(items)
      return count unless Integer === start && Integer === count

      start += @tracked.size if start < 0
      seen = count > @tracked.size - start ? @tracked.size - start : count
      EVENTS.__push(Event::GLANCE, @tracked.number, start, seen) if start >= 0 && seen > 0
      count
    end

    private

    def glance_range(items, range)
      first = range.begin || 0
      last = range.end || MAX_INTEGER
      return unless @number && Integer === first && Integer === last

      first += @tracked.size if first < 0
      last += @tracked.size if last < 0
      glance_span(items, first, last - first + (range.exclude_end? ? 0 : 1))
    end

    def next_slot = @slot + @stride

    def at_end? = next_slot < 0 || next_slot >= @tracked.size

    def open
      @number = RECORDER.opened(self)
      EVENTS.__push(Event::OPEN, @number, @site, @tracked.number, @walk, @stride, @label)
    end

    def close(exit, slot)
      refresh_visited
      EVENTS.__push(Event::CLOSE, @number, exit, slot)
      @number = nil
      RECORDER.closed(self)
      CHANNEL.pace
    end

    # The careful way to begin a round. Gives the number of rounds that may take the quick way.
    def begin_round(slot, element)
      refresh_visited
      @visited = element
      EVENTS.__push(Event::VISIT, @number, slot)
      CHANNEL.pace
      CHANNEL.eager? ? 0 : Channel::VISITS_A_BATCH
    end

    # The body has often changed the element that it was given.
    def refresh_visited
      OBJECTS[@visited]&.check if @visited && CHANNEL.eager?
      @visited = nil
    end
  end

  IDLE = Run.new
end
