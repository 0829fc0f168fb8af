# frozen_string_literal: true

using IterationProbe::Native

module IterationProbe
  # What instrumented code and the hooks talk to. Its methods hand back the value that they are
  # given, so that they can stand inside any expression.
  class Recorder
    include Marks
    include Loops
    include Sharing
    include Recording

    # Copies are shown for the sake of the explanation, so they may cost only this many elements.
    COPIED_ELEMENTS = 300_000
    LARGEST_DERIVED = 20_000

    def initialize
      @lines = {}
      @muted = 0
      @tracked_count = 0
      @open_runs = {}.compare_by_identity
      @is_running = false
      @run_count = 0
      @casual_left = CASUAL_CHANGES
      @compacting = nil
      @copied = 0
      @recording = 0
      @recorded = {}
      @recorded_in_all = 0
      @spent = {}
      @loop_count = 0
      @watched = {}.compare_by_identity
      @defaults = {}.compare_by_identity
    end

    # The program is about to read or remove `items[index]`.
    def index(site, items, index)
      tracked = TRACKED[items] or return index
      return index unless Integer === index && (index >= tracked.size || index < 0)

      if TrackedList === tracked && (index >= items.__size || index < -items.__size)
        EVENTS.__push(Event::MISS, tracked.catch_up.number, site, OBJECTS.token(index))
        CHANNEL.pace
      end
      index
    end

    def located(slot, site, items)
      if Array === items && Integer === slot && slot >= 0 && slot < items.__size && @muted == 0
        EVENTS.__push(Event::LOCATE, track(items).number, site, slot)
      end
      slot
    end

    def derived(result, site, source)
      derive(track(source), site, result) if Array === source && @muted == 0 && afford?(source)
      result
    end

    def derive(source, site, result)
      return unless (Array === result || Hash === result) && !TRACKED[result]
      return unless result.__size <= LARGEST_DERIVED && afford?(result)

      EVENTS.__push(Event::DERIVE, track(result).number, site, source.number)
    end

    def afford?(collection)
      TRACKED[collection] || (@copied += collection.__size + 10) <= COPIED_ELEMENTS
    end

    def enumerator(result, site, subject, label, motion)
      ENUMERATORS.add(result, subject, site, label, motion) if @muted == 0
      result
    end

    # Gives nil for anything but an Array, a Hash or a Set.
    def track(collection)
      TRACKED[collection]&.is_casual = false
      TRACKED[collection] ||
        case collection
        when Array then TRACKED.__store(collection, TrackedList.new(next_number, collection))
        when Hash then track_table(collection, Shape::MAP)
        when Set then track_set(collection, VARIABLE.bind_call(collection, :@hash))
        end
    end

    def without_own_locals(names) = Array === names ? names.grep_v(/\A__probe\d+\z/) : names

    def muted? = @muted > 0

    def mute
      @muted += 1
      yield
    ensure
      @muted -= 1
    end

    def call(text)
      EVENTS.__push(Event::CALL, site_on_stack, Preview.cut("#{text}", Preview::LONG))
      CHANNEL.pace
    end

    def finish
      @open_runs.keys.reverse_each(&:leave)
      @watched.each_key(&:check_at_last)
      OBJECTS.check_all
    end

    private

    def next_number = (@tracked_count += 1) - 1

    def track_set(set, hash)
      TRACKED.__store(set, TRACKED[hash] || track_table(hash, Shape::SET)) if Hash === hash
    end

    def track_table(hash, shape) = TRACKED.__store(hash, TrackedTable.new(next_number, hash, shape))
  end

  RECORDER = Recorder.new

  class << self
    def stand_in(text) = RECORDER.call(text)

    def untraced(&) = RECORDER.mute(&)

    private

    def finish = RECORDER.finish
  end
end
