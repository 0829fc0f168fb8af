# frozen_string_literal: true

using IterationProbe::Native

module IterationProbe
  # The recorder's part that links a change to its site. The program marks the receiver of a call
  # just before making it, and the collection's hook uses the mark up.
  #
  # A mark is also where tracking can begin, so a library's working arrays are never tracked.
  module Marks
    CASUAL_CHANGES = 200
    NEAREST_FRAMES = [8, 64].freeze

    attr_writer :lines

    def at(site, target, value)
      is_shown = @is_running || @recording > 0 || @casual_left > 0
      (TRACKED[target] || (start_tracking(target) if is_shown))&.mark = site
      value
    end

    def on(site, target) = at(site, target, target)

    # A shift can make an index stale even outside a loop.
    def shift_at(site, target, value)
      (TRACKED[target] || start_shifting(target))&.mark = site
      value
    end

    def shift_on(site, target)
      (TRACKED[target] || start_shifting(target))&.mark = site
      target
    end

    # For a multiple assignment, whose stores all come after its last value.
    def at_each(sites, targets, value)
      targets.each { |target| at(nil, target, nil) }
      targets.each_index { |index| TRACKED[targets[index]]&.add_later_mark(sites[index]) }
      value
    end

    # For a change with no mark, which comes by way of a library or `send`.
    def site_on_stack
      site = nil
      NEAREST_FRAMES.each { |count| site ||= @lines[Backtraces.program_line(count)] }
      site || NO_SITE
    end

    # A collection that is only being filled is let go, to be tracked afresh if a loop walks it.
    def casual_change(tracked)
      return if @recording > 0

      TRACKED.__delete(tracked.items) if (@casual_left -= 1) < 0 && !@is_running
    end

    private

    def start_shifting(target)
      track(target) if @muted == 0 && (Array === target || @is_running || @casual_left > 0)
    end

    # Outside any run, only a program's first changes are worth showing.
    def start_tracking(target)
      return if @muted > 0
      return track(target) if @is_running || (Set === target && @casual_left > 0)
      return unless (Array === target || Hash === target) && target.__size <= CASUAL_CHANGES

      track(target).tap { |tracked| tracked.is_casual = true }
    end
  end
end
