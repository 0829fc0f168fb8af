# frozen_string_literal: true

using IterationProbe::Native

module IterationProbe
  # Describes the changes to an array. A method in the past tense is called after the real one, and
  # works out what happened from the arguments and the new size.
  class TrackedList < Tracked
    # Each rebinding sends the whole list.
    MOST_REBOUND = 1000

    def initialize(number, items)
      super
      send_track(Shape::LIST, OBJECTS.tokens(contents))
    end

    # A plain array, whatever the class of the original.
    def contents = @items.__first(@items.__size)

    # What the program's variable holds.
    def source = @items

    def can_become?(value) = Array === value && value.__size <= MOST_REBOUND && @size <= MOST_REBOUND

    # The variable that held the array now holds `items`, which takes its place in the trace.
    def become(site, items)
      TRACKED.__delete(@items)
      TRACKED.__store(items, self)
      replaced(site, items)
    end

    # The trace works out what the difference is.
    def replaced(site, items)
      @items = items
      tokens = OBJECTS.tokens(contents)
      @size = tokens.size
      EVENTS.__push(Event::REPLACE, @number, site, @size).__concat(tokens)
    end

    def append(value)
      site = @mark || unmarked_site
      @mark = nil
      @items.__append_one(value)
      is_token = Integer === value && value <= MAX_INTEGER && value >= MIN_INTEGER
      token = is_token ? value : OBJECTS.token(value)
      EVENTS.__push(Event::SPLICE, @number, site, @size, 0, 1, token)
      @size += 1
      catch_up.changed(site) if (@quick_changes -= 1) < 0
      @items
    end

    # From the first slot or the last.
    def take(slot)
      site = @mark || unmarked_site
      @mark = nil
      value = slot == 0 ? @items.__shift : @items.__pop
      return value if @size == 0

      EVENTS.__push(Event::SPLICE, @number, site, slot, 1, 0)
      @size -= 1
      catch_up.changed(site) if (@quick_changes -= 1) < 0
      value
    end

    def assign(place, value)
      site = @mark || unmarked_site
      @mark = nil
      @items.__set(place, value)
      if !(Integer === place)
        assigned_span(site, place, span_length(place))
      elsif place >= @size || place < -@size
        appended(site)
      else
        written(site, place < 0 ? place + @size : place, value)
      end
      value
    end

    def appended(site) = spliced(site, @size, 0)

    # `removed` elements left from `slot`, and any others that the new size calls for came in.
    def spliced(site, slot, removed)
      count = @items.__size - @size + removed
      return rewritten(site) if count < 0 || removed < 0 || slot < 0 || slot + removed > @size
      return if count == 0 && removed == 0

      tokens = count == 0 ? NONE : OBJECTS.tokens(@items.__slice(slot, count))
      EVENTS.__push(Event::SPLICE, @number, site, slot, removed, count).__concat(tokens)
      @size += count - removed
      OBJECTS.sharpen(@items.__at(slot))
      changed(site)
    end

    def shrank_at(site, place)
      removed = @size - @items.__size
      return if removed == 0

      slot = slot_of(place)
      slot ? spliced(site, slot, removed) : rewritten(site)
    end

    def inserted(site, index)
      return catch_up(site) unless Integer === index

      slot = index < 0 ? index + @size + 1 : index
      spliced(site, slot > @size ? @size : slot, 0)
    end

    def written(site, slot, value)
      is_token = Integer === value && value <= MAX_INTEGER && value >= MIN_INTEGER
      EVENTS.__push(Event::WRITE, @number, site, slot, 1, is_token ? value : OBJECTS.token(value))
      changed(site) if (@quick_changes -= 1) < 0
    end

    def assigned_span(site, place, length)
      slot = slot_of(place)
      return rewritten(site) unless slot && Integer === length
      return appended(site) if slot >= @size

      removed = length > @size - slot ? @size - slot : length
      @items.__size == @size ? overwritten(site, slot, removed) : spliced(site, slot, removed)
    end

    def overwritten(site, slot = 0, count = @size)
      return rewritten(site) if @items.__size != @size
      return if count == 0

      tokens = OBJECTS.tokens(@items.__slice(slot, count))
      EVENTS.__push(Event::WRITE, @number, site, slot, count).__concat(tokens)
      changed(site)
    end

    def rewritten(site)
      tokens = OBJECTS.tokens(contents)
      @size = tokens.size
      EVENTS.__push(Event::REWRITE, @number, site, @size).__concat(tokens)
      changed(site)
    end

    def reversed(site)
      EVENTS.__push(Event::REVERSE, @number, site)
      changed(site)
    end

    # `delete` does not say where the equal elements were, and asking `==` again could run the
    # program's code. So the old contents are compared with the new by identity.
    def deleted(site, before, last_removed)
      return catch_up(site) if before.size != @size || @items.__size >= @size

      old_slot = @size - @items.__size == 1 ? only_gap(before, last_removed) : 0
      slot = old_slot
      while @size > @items.__size
        if slot < @items.__size && SAME.bind_call(before[old_slot], @items.__at(slot))
          slot += 1
        else
          EVENTS.__push(Event::SPLICE, @number, site, slot, 1, 0)
          @size -= 1
        end
        old_slot += 1
      end
      OBJECTS.sharpen(@items.__at(slot))
      changed(site)
    end

    # A compacting walk has cut `removed` slots.
    def compacted(site, removed)
      @size -= removed
      changed(site)
    end

    private

    NONE = [].freeze

    # Bisection finds the first slot that differs, unless equal neighbours mislead it.
    def only_gap(before, removed)
      last = @items.__size
      slot = (0...last).bsearch { |at| !SAME.bind_call(before[at], @items.__at(at)) } || last
      SAME.bind_call(before[slot], removed) ? slot : 0
    end

    def slot_of(place)
      place = place.begin || 0 if Range === place
      return unless Integer === place

      place < 0 ? place + @size : place
    end

    def span_length(range)
      first = Range === range && slot_of(range) or return
      last = NilClass === range.end ? @size : slot_of(range.end) or return
      length = last - first + (range.exclude_end? ? 0 : 1)
      length < 0 ? 0 : length
    end
  end
end
