# frozen_string_literal: true

using IterationProbe::Native

module IterationProbe
  # The recorder's part that starts a run for a loop in the program.
  module Loops
    LIST_RUNS = {
      up: Upward, down: Downward, after_first: AfterFirst, cycle: Cycling, windows: Windows,
      slices: Slices, combinations: Combinations, zip: Zipping, compacting: Compacting,
      down_a_copy: Downward, matching: Matching, not_matching: NotMatching
    }.freeze
    TABLE_RUNS = { up: Keyed, compacting: Keyed, after_first: KeyedAfterFirst }.freeze
    IN_PLACE = [
      *KEEPS_IF_TRUE.keys, :filter!, :map!, :collect!, :sort_by!, :transform_values!
    ].to_h { |name| [name, true] }.freeze
    # These make a copy and walk that, so a change to the original does not reach them.
    LIST_COPIERS = { combinations: true, down_a_copy: true }.freeze
    HASH_COPIERS = { select: true, filter: true, reject: true, transform_values: true }.freeze

    # `method` is the one called on `subject`; `motion` says how the whole chain moves the cursor.
    def walk(subject, site, label, method, motion)
      return IDLE if @muted > 0

      case subject
      when Array then walk_list(subject, site, label, method, motion)
      when Hash then walk_table(subject, site, label, method, motion)
      when Set then walk_table(subject, site, label, method, motion)
      when Enumerator then walk_enumerator(subject, site, label, motion)
      when Range then walk_range(subject, site, label, method, motion)
      when String then walk_text(subject, site, label, method, motion)
      when Integer then IDLE
      else walk_delegate(subject, site, label, method, motion)
      end
    end

    def counter(site, label, walk, stride) = Counter.new(site, label, walk, stride)

    def drain(site, label, walk, stride) = Drain.new(site, label, walk, stride)

    def compacting_run(items)
      run = @compacting
      @compacting = nil
      run if run&.walks?(items)
    end

    def opened(run)
      @is_running = @open_runs.__store(run, true)
      (@run_count += 1) - 1
    end

    def closed(run)
      @open_runs.__delete(run)
      @is_running = !@open_runs.empty?
    end

    private

    def walk_list(items, site, label, method, motion)
      return IDLE unless native?(items, method)

      items = items.__first(items.__size) if LIST_COPIERS[motion]
      run = LIST_RUNS[motion].new(track_walked(items, site, method), site, label)
      @compacting = run if motion == :compacting
      run
    end

    def walk_range(range, site, label, method, motion)
      first = range.begin
      last = range.end
      is_short = Integer === first && Integer === last && last - first <= Recording::LONGEST_SHOWN
      is_letters = String === first && String === last && first.__bytesize + last.__bytesize == 2
      return IDLE unless (is_short || is_letters) && records?(site) && native?(range, method)

      LIST_RUNS[motion].new(track(Range.new(first, last, range.exclude_end?).to_a), site, label)
    end

    # `each_char` walks a copy.
    def walk_text(text, site, label, method, motion)
      return IDLE unless method == :each_char && records?(site) && native?(text, method)
      return IDLE if text.__size > TrackedText::LONGEST

      LIST_RUNS[motion].new(track(text.__chars), site, label)
    end

    def walk_table(table, site, label, method, motion)
      kind = TABLE_RUNS[motion]
      return IDLE unless kind && native?(table, method)

      table = copy_of(table) if Hash === table && HASH_COPIERS[method]
      tracked = track_walked(table, site, method)
      tracked ? kind.new(tracked, site, label) : IDLE
    end

    def track_walked(collection, site, method)
      tracked = track(collection)
      tracked&.mark = site if IN_PLACE[method]
      tracked
    end

    def copy_of(hash) = {}.__replace(hash)

    def walk_enumerator(enumerator, site, label, motion)
      source = ENUMERATORS[enumerator]
      return IDLE unless source && (motion == :up || source.motion == :up)

      walk(source.subject, site, label, :each, motion == :up ? source.motion : motion)
    end

    # Forwardable and SimpleDelegator pass the call on from code that is not instrumented.
    def walk_delegate(subject, site, label, method, motion)
      inner = Delegates.collection_behind(subject, method)
      inner ? walk(inner, site, label, method, motion) : IDLE
    end

    # The program's own version of an iterator has its own loop inside, which is the one to show.
    def native?(subject, method)
      type = CLASS_OF.bind_call(subject)
      is_core = Array.equal?(type) || Hash.equal?(type)
      return true if is_core && !Native::REDEFINED[method] && !Native::REDEFINED[:each]

      found = Delegates.definition(type, method) or return false
      return false if found.source_location&.first == PROGRAM

      method == :each || !Enumerable.equal?(found.owner) || native?(subject, :each)
    end
  end
end
