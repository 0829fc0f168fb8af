module FixHarness
  # The reference for a loop whose index only counts. Its body picks the elements itself, so there
  # is a round for each element at the start, for as long as any is left.
  class Tally
    attr_reader :position

    def initialize(visits_added)
      @visits_added = visits_added
    end

    def slot = 0

    def value = nil

    def advance(collection, start = 0)
      now = collection.each_with_object({}.compare_by_identity) do |value, counts|
        counts[value] = counts.fetch(value, 0) + 1
      end
      added = @counts ? now.sum { |value, count| [count - @counts.fetch(value, 0), 0].max } : 0
      FixHarness.note(:added, "") if added.positive?
      @rounds = (@rounds || collection.size) + (@visits_added ? added : 0)
      @position = @position ? @position + 1 : start
      @counts = now
      goes_on = @position < @rounds && !collection.empty?
      FixHarness.note(:visits, @rounds) unless goes_on
      goes_on
    end
  end
end
