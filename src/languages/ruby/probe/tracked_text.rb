# frozen_string_literal: true

using IterationProbe::Native

module IterationProbe
  # A string that a loop walks, shown as a list of its characters.
  class TrackedText < TrackedList
    LONGEST = 2000

    def initialize(number, text)
      @text = text
      super(number, characters)
    end

    def source = @text

    def mark=(site)
      catch_up
      RECORDER.changed_text = self
      @mark = site
    end

    def catch_up(site = NO_SITE)
      replaced(@mark || @later_marks&.__shift || site, characters) if changed?
      @mark = nil
      self
    end

    def can_become?(value) = String === value && value.__size <= LONGEST

    def become(site, text)
      TRACKED.__delete(@text)
      TRACKED.__store(@text = text, self)
      replaced(site, characters)
    end

    private

    # Each change sends the whole text, so one that has grown long is left as it was.
    def changed? = !@copy.eql?(@text) && @text.__bytesize <= 4 * LONGEST

    def characters
      @copy = String.new(@text)
      @copy.__chars
    end
  end
end
