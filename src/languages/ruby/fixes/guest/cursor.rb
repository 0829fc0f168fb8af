module FixHarness
  # The reference for a fix: a cursor that follows elements, wherever the loop's body moves them.
  #
  # It knows nothing of how a body changes the collection. After each round it compares the contents
  # with those before, and finds the elements that still wait for their turn: first as one unbroken
  # run, which is how a removal, an insertion and a write leave them, and otherwise one by one.
  class Cursor
    # `slot` is nil once the element has left together with an equal one.
    Entry = Struct.new(:value, :position, :slot)
    # Following costs a pass a round, so a large collection is left to the other inputs.
    MAX_SIZE = 300

    attr_reader :slot, :position, :value

    # `holds_values` is false where the body reads each element by its slot, so it must have one.
    def initialize(reading, visits_added, holds_values)
      @reading = reading
      @visits_added = visits_added
      @holds_values = holds_values
      @visits = 0
    end

    # Moves to the next element, if there is one. `start` counts only in the first call.
    def advance(collection, start = 0)
      now = [*collection]
      give_up if now.size > MAX_SIZE
      if !@contents then begin_at(start, now)
      elsif @reading == :pairs then begin_at(now.size < @contents.size ? @slot : @slot + 1, now)
      else follow(@contents, now)
      end
      @has_removed = false
      @contents = now
      FixHarness.latest = self

      entry = @waiting.shift
      @value, @position, @slot = entry ? entry.to_a : [nil, @next_position, now.size]
      entry ? @visits += 1 : FixHarness.note(:visits, @visits)
      !entry.nil?
    end

    # The slot to remove; none if this round has removed its element already.
    def once(slot)
      return NOWHERE if @has_removed

      @has_removed = true
      slot
    end

    private

    def begin_at(start, now)
      @waiting = now.each_with_index.map { |value, slot| Entry.new(value, slot, slot) }.drop(start)
      @next_position = now.size
    end

    def follow(before, now)
      present = @waiting.select(&:slot)
      start = start_of_run(present, before, now)
      if start
        present.each_with_index { |entry, offset| entry.slot = start + offset }
      else
        follow_each(present, now)
      end

      taken = present.filter_map(&:slot)
      ((start || taken.min || now.size)...now.size).each do |slot|
        next if taken.include?(slot)

        added(now[slot], slot) if count(now, now[slot]) > count(before, now[slot])
      end
      @waiting = @waiting.sort_by(&:slot) if @reading == :live
    end

    # Where the waiting elements stand, if they are still side by side: as near as can be to before.
    def start_of_run(entries, before, now)
      was = entries.empty? ? before.size : entries.first.slot
      (0..now.size - entries.size).sort_by { |start| [(start - was).abs, start] }.find do |start|
        entries.each_with_index.all? { |entry, offset| same?(now[start + offset], entry.value) }
      end
    end

    # Of several equal elements, those that wait are the last ones.
    def follow_each(present, now)
      free = [*0...now.size]
      present.reverse_each do |entry|
        entry.slot = free.reverse_each.find { |slot| same?(now[slot], entry.value) }
        free -= [entry.slot]
        next if entry.slot || (@holds_values && @reading == :snapshot && entry.value == @value)

        @waiting = @waiting.reject { |other| other.equal?(entry) }
      end
    end

    def added(value, slot)
      # By every emitter's custom, a listener that is added during an event does not hear it.
      return if Proc === value

      FixHarness.note(:added, "")
      return unless @visits_added

      @waiting += [Entry.new(value, @next_position, slot)]
      @next_position += 1
    end

    def same?(one, other) = one.equal?(other) || (Numeric === one && one.eql?(other))

    def count(list, value) = list.count { |each| same?(each, value) }

    def give_up
      FixHarness.note(:unusable, "")
      raise Exception, "The reference cannot follow this collection."
    end
  end
end
