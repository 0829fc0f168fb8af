# frozen_string_literal: true

using IterationProbe::Native

module IterationProbe
  # The rounds of one execution of a loop, and its variables. Only a loop's first rounds are
  # recorded. The methods that begin a round give whether the recording goes on.
  class Rounds
    # One round without progress is proof enough. A few more let the reader see it.
    STUCK_ROUNDS = 5
    MOST_GRID_ROWS = 40
    RESULT = -1
    VALUE = -2

    def initialize(site)
      @site = site
      @is_on = site != NO_SITE
      @number = nil
      @exit = NO_SITE
      @repeats = 0
    end

    def on? = @is_on

    # `pairs` holds each variable's number, then its value.
    def round(run, *pairs)
      return false unless @is_on

      is_recorded = RECORDER.spend_round(@site)
      announce(run) if is_recorded || !@number
      return pause unless is_recorded

      assign(NO_SITE, pairs)
      CHANNEL.pace
      true
    end

    def set(site, *pairs)
      RECORDER.settle_text
      assign(site, pairs) if @is_on && @number
    end

    def result(value) = set(@site, RESULT, value)

    # Shows the collections that the loop's variables index.
    def index(is_grid, *sources)
      @lists ||= sources.each_with_index.map do |source, position|
        list = RECORDER.track_to_show(source)
        EVENTS.__push(Event::INDEX, @number, position, list.number) if list
        list
      end
      return true unless is_grid

      is_shown = false
      [@run&.tracked, *@lists].each { |grid| is_shown ||= show_rows(grid) }
      true
    end

    # `state` is all that decides whether the loop goes on.
    def compare(*state)
      is_same = @state && !@has_moved
      state.each_index { |at| is_same &&= same?(state[at], @state[at]) }
      @state = state
      @has_moved = false
      @repeats = is_same ? @repeats + 1 : 0
      return true if @repeats < STUCK_ROUNDS

      EVENTS.__push(Event::STUCK, @number)
      CHANNEL.flush
      true
    end

    # Anything else could change its size unseen, so it never counts as the same.
    def size_of(value)
      case value
      when Array, Hash, String then value.__size
      when Set then size_of(VARIABLE.bind_call(value, :@hash))
      else Object.new
      end
    end

    # The round ran code that may have made progress.
    def moved = @has_moved = true

    def leaving(site) = @exit = site

    def finish(value)
      @is_finished = @exit == NO_SITE
      value
    end

    def give(value)
      assign(@site, [VALUE, value]) if @number && !(NilClass === value && @run.nil?)
      finish(value)
    end

    def leave(count, *pairs)
      stop
      return unless @number

      RECORDER.settle_text
      assign(@site, pairs)
      count = MAX_INTEGER if count > MAX_INTEGER
      EVENTS.__push(Event::LEAVE, @number, @is_finished ? Exit::FINISHED : Exit::LEFT, count, @exit)
      @number = nil
      CHANNEL.pace
    end

    private

    def announce(run)
      @number ||= RECORDER.next_loop
      @run = run
      EVENTS.__push(Event::ROUND, @number, @site, run&.number || -1)
    end

    def pause
      EVENTS.__push(Event::PAUSE, @number)
      stop
    end

    def stop
      RECORDER.stop_recording if @is_on
      @is_on = false
    end

    def assign(site, pairs)
      at = 0
      while at < pairs.size
        token = OBJECTS.variable_token(pairs[at + 1])
        EVENTS.__push(Event::ASSIGN, @number, pairs[at], site, token)
        at += 2
      end
    end

    def same?(one, other)
      is_number = Integer === one || Float === one
      is_number ? one.eql?(other) : SAME.bind_call(one, other)
    end

    def show_rows(grid)
      return false unless TrackedList === grid && !(TrackedText === grid)
      return false if grid.size > MOST_GRID_ROWS

      @rows ||= []
      grid.contents.each_with_index do |source, slot|
        row = RECORDER.track_to_show(source)
        EVENTS.__push(Event::NEST, grid.number, slot, row.number) if row && row != @rows[slot]
        @rows.__set(slot, row)
      end
      @rows.any?
    end
  end

  # The recorder's part that shares out the recorded rounds.
  module Recording
    MOST_ROUNDS = 1000
    # Once all the loops together have recorded this many, each further loop gets only a few.
    MOST_ROUNDS_IN_ALL = 20_000
    FEWEST_ROUNDS = 50
    LONGEST_SHOWN = 1000
    UNRECORDED = Rounds.new(NO_SITE)

    attr_writer :changed_text

    def rounds(site)
      return UNRECORDED if @spent[site] || @muted > 0

      @recording += 1
      Rounds.new(site)
    end

    def records?(site) = !@spent[site] && @muted == 0

    def next_loop = (@loop_count += 1) - 1

    def stop_recording = @recording -= 1

    def spend_round(site)
      done = @recorded[site] || 0
      if done >= MOST_ROUNDS || (done >= FEWEST_ROUNDS && @recorded_in_all >= MOST_ROUNDS_IN_ALL)
        return !@spent.__store(site, true)
      end

      @recorded_in_all += 1
      @recorded.__store(site, done + 1)
    end

    # A list that a loop only indexes. It is let go again once no loop is recorded.
    def track_to_show(source)
      return track_text(source) if String === source
      return unless Array === source
      return TRACKED[source].catch_up if TRACKED[source]

      track(source).tap { |list| list.is_casual = true } if source.__size <= LONGEST_SHOWN
    end

    def track_text(text)
      return TRACKED[text].catch_up if TRACKED[text]
      return unless @recording > 0 && text.__size <= TrackedText::LONGEST

      TRACKED.__store(text, TrackedText.new(next_number, text))
    end

    # No hook sees a string change, so it is compared at the next chance.
    def settle_text
      @changed_text&.catch_up
      @changed_text = nil
    end

    # Takes the value of an assignment that may give a walked name an edited copy of what it held.
    def rebinding(site, value)
      @rebinding_site = site
      @rebound = value
    end

    # Lets `value` take the place of the list that `run` walks, unless another run is on either.
    def move(run, list, value)
      return false unless SAME.bind_call(value, @rebound) && list.can_become?(value)

      busy = [list, TRACKED[value]].compact
      return false if @open_runs.keys.any? { |other| other != run && busy.include?(other.tracked) }

      list.become(@rebinding_site, value)
      true
    end
  end
end
