# frozen_string_literal: true

using IterationProbe::Native

module IterationProbe
  # The codes of src/trace/events.ts, which documents each event's fields.
  module Event
    TRACK = 0
    OPEN = 1
    VISIT = 2
    CLOSE = 3
    SPLICE = 4
    WRITE = 5
    REWRITE = 6
    REVERSE = 7
    PUT = 8
    DROP = 9
    KEEP = 10
    COMPACT = 11
    MISS = 12
    LOCATE = 13
    REFUSE = 14
    GLANCE = 15
    DERIVE = 16
    DESCRIBE = 17
    SHARE = 18
    MUTATE = 19
    CALL = 20
    ROUND = 22
    ASSIGN = 23
    PAUSE = 24
    LEAVE = 25
    INDEX = 26
    NEST = 27
    REPLACE = 28
    STUCK = 29
  end

  module Shape
    LIST = 0
    MAP = 1
    SET = 2
  end

  module Walk
    LIVE = 0
    FIXED = 1
    COMPACTING = 5
  end

  module Exit
    FINISHED = 0
    LEFT = 1
    REBOUND = 2
  end

  # The methods that remove in place what their block picks out.
  KEEPS_IF_TRUE = { reject!: false, delete_if: false, select!: true, keep_if: true }.freeze

  NO_SITE = -1
  # The host reads integers up to this size from memory; larger ones go as text.
  MAX_INTEGER = (1 << 30) - 1
  MIN_INTEGER = -MAX_INTEGER

  # Decides when the host takes the waiting events. A run that hangs is ended from outside, and
  # what has not been taken by then is lost: so the first events go one by one, later ones in
  # batches.
  class Channel
    EAGER_FLUSHES = 1000
    BATCH_TOKENS = 1024
    VISITS_A_BATCH = 256
    RING = Process.method(:clock_getres)
    CLOCK = Process::CLOCK_MONOTONIC

    def initialize
      @flushes = 0
    end

    def eager? = @flushes < EAGER_FLUSHES

    def pace
      flush if @flushes < EAGER_FLUSHES || EVENTS.size >= BATCH_TOKENS
    end

    def flush
      @flushes += 1
      RING.call(CLOCK)
      nil
    end
  end

  CHANNEL = Channel.new
end
