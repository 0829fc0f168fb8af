# Runs inside the engine, ahead of a program in which a fix is tried. See ../harness.ts.
module FixHarness
  # As in src/fixes/notes.ts.
  NOTE_MARK = "\u001e"
  # A loop inside another may run very often; its first runs tell enough.
  MAX_NOTES = 40
  # How many elements of a large collection are kept.
  WINDOW = 12

  MOST_VARIED = 8
  # A slot beyond the end of any list.
  NOWHERE = 2**29

  @notes = 0
  @varied = {}.compare_by_identity
  @taken = []
  @stored = []

  class << self
    attr_accessor :latest

    def note(kind, text) = STDOUT.write("#{NOTE_MARK}#{kind} #{text}\n")

    def over(collection, make_cursor) = collection && Walk.new(collection, make_cursor)

    def slot = latest.slot

    def position = latest.position

    def once(slot) = latest.once(slot)

    def slot_of(position) = position - @taken.count { |gone| gone < position }

    # The slot to remove for the element that began at `position`; none if it is gone already.
    def take(position)
      return NOWHERE if @taken.include?(position)

      @taken += [position]
      slot_of(position)
    end

    # Each list is varied once. There are several where the loop is an inner or a recursive one.
    def due?(read)
      list = try(read)
      return false unless Array === list && list.size > 1 && !list.frozen? && !@varied.key?(list)

      @varied[list] = true
      @varied.size <= MOST_VARIED
    end

    def varied(whole, arrangement, from)
      list = from ? whole[from, WINDOW] : whole
      last = list.size - 1
      (0..last).map do |slot|
        case arrangement
        when "same" then list[slot]
        when "evens-doubled" then list[slot - slot % 2]
        when "odds-doubled" then list[[slot - slot % 2 + 1, last].min]
        when "mirrored" then list[[slot, last - slot].min]
        else list[last - slot]
        end
      end
    end

    # If `held`, other code may still hold the collection as it is now, whatever its name means later.
    def watch(scope, read, held, names)
      collection = held ? try(read) : nil
      # The loop may run inside itself, by recursion.
      outer = [@latest, @taken]
      @taken = []
      lambda do
        @latest, @taken = outer
        next if (@notes += 1) > MAX_NOTES

        variables = (names & scope.local_variables).map { |name| scope.local_variable_get(name) }
        left = try(read)
        note(:leaves, Values.dump(left)) if Enumerable === left
        note(:state, [collection, scope.receiver, *variables].map { |each| Values.dump(each) }.join(" "))
      end
    end

    def value(result)
      note(:state, Values.dump(result)) if (@notes += 1) <= MAX_NOTES
      result
    end

    # Shows what has become of all the values stored so far, and how many objects they are.
    def stored(value)
      @stored += [value]
      note(:state, "#{@stored.uniq(&:__id__).size} #{Values.dump(@stored)}") if @stored.size <= MAX_NOTES
      value
    end

    def filled(collection)
      sample = Hash === collection ? collection.dup.values_at(:one, :other) : collection
      count = sample.uniq(&:__id__).size
      note(:state, "#{count} #{Values.dump(sample)}") if (@notes += 1) <= MAX_NOTES
      collection
    end

    def copy(value) = Values.copy(value)

    def fill(list, make) = list.map! { make.call }

    def hash_of(make) = {}.tap { |hash| hash.default_proc = ->(own, key) { own.store(key, make.call) } }

    private

    def try(read)
      read.call
    rescue StandardError
      :out_of_scope
    end
  end
end

# Two runs can only be compared if chance and the clock treat them alike.
srand(1)
Process.define_singleton_method(:clock_gettime) { |*| 0.0 }
Time.now.then { |now| Time.at(now.to_i - now.to_i % 86_400) }.then do |today|
  Time.define_singleton_method(:now) { |**| today.dup }
end
