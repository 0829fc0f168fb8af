# frozen_string_literal: true

using IterationProbe::Native

module IterationProbe
  # A loop whose cursor is a variable of the program: `while i < a.size`, `a.size.times`.
  # Its methods give what a `while` needs of its test: true to go on, false to end.
  class Counter < Run
    # Leaves room for a batch of quick rounds below the largest integer that the host reads.
    FARTHEST_SLOT = MAX_INTEGER / 2
    NOTHING = Object.new.freeze

    def initialize(site, label, walk, stride)
      super
      @items = NOTHING
      @attached = nil
      @waiting_slot = nil
      @quick_rounds = 0
    end

    def visit_at(items, slot)
      if (@quick_rounds -= 1) > 0 && @items.equal?(items) &&
         ((@slot + @stride).equal?(slot) || slot?(slot))
        EVENTS.__push(Event::VISIT, @number, @slot = slot)
      elsif slot?(slot) && follow(items)
        @slot = slot
        @quick_rounds = begin_round(slot, @tracked.items.__at(slot))
        @quick_rounds = 0 if String === items
      end
      true
    end

    def end_at(items, slot)
      close(Exit::FINISHED, slot) if slot?(slot) && follow(items)
      false
    end

    # Where naming the collection again could run code, it is caught when the program evaluates it.
    def attach(items)
      @attached = items
      slot = @waiting_slot
      @waiting_slot = nil
      visit_at(items, slot) if slot
      items
    end

    def visit_attached(slot)
      return visit_at(@attached, slot) if @attached

      @waiting_slot = slot
      true
    end

    def end_attached(slot) = end_at(@attached, slot)

    # Takes the value of an assignment, in the loop itself, to the name that it walks.
    def rebound(items)
      follow_edit(items) unless @items.equal?(items)
      items
    end

    def plus(index, offset) = (index + offset if Integer === index)

    private

    def slot?(slot) = Integer === slot && slot < FARTHEST_SLOT && slot > -FARTHEST_SLOT

    # Opens a run on the array, or a new one if the loop's name now stands for another.
    def follow(items)
      return @tracked.catch_up if @items.equal?(items)
      return true if follow_edit(items)

      close(Exit::REBOUND, -1) if @number
      return false unless (Array === items || String === items) && !RECORDER.muted?
      return false if @tracked && !RECORDER.afford?(items)

      tracked = String === items ? RECORDER.track_text(items) : RECORDER.track(items)
      return false unless tracked

      @tracked = tracked
      @items = items
      open
    end

    def follow_edit(items)
      @number && RECORDER.move(self, @tracked, items) && (@items = items)
    end

    def close(exit, slot)
      @items = NOTHING
      super
    end
  end

  # A loop that takes from one end until nothing is left. A round's visit comes with its first look
  # at that end, since the body may put something there beforehand.
  class Drain < Counter
    def round
      @is_new_round = true
    end

    def take(items)
      return items unless @is_new_round && Array === items && (size = items.__size) > 0

      @is_new_round = false
      slot = @stride > 0 ? 0 : size - 1
      is_quick = (@quick_rounds -= 1) > 0 && @items.equal?(items)
      is_quick ? EVENTS.__push(Event::VISIT, @number, slot) : visit_at(items, slot)
      items
    end

    def take_at(items, index)
      return index unless Array === items && Integer === index

      slot = index < 0 ? index + items.__size : index
      visit_at(items, slot) if slot >= 0 && slot < items.__size
      index
    end

    def drained = finish(false)

    private

    def follow_edit(_items) = false

    def next_slot = @stride > 0 ? 0 : @tracked.size - 1
  end
end
