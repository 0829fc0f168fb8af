module FixHarness
  # Stands in for a collection in the head of a loop, and gives each of its elements once.
  class Walk
    include Enumerable

    def initialize(collection, make_cursor)
      @collection = collection
      @make_cursor = make_cursor
    end

    def each
      return to_enum unless block_given?

      if Hash === @collection
        each_key { |key| yield [key, @collection[key]] }
      else
        visit(-> { @collection }) { |cursor| yield cursor.value }
      end
    end
    alias each_pair each

    def each_key = visit(-> { @collection.keys }) { |cursor| yield cursor.value if @collection.key?(cursor.value) }

    def each_value = each_key { |key| yield @collection[key] }

    def each_index = visit(-> { @collection }) { |cursor| yield cursor.position }

    def reverse_each = visit(-> { @collection.to_a.reverse }) { |cursor| yield cursor.value }

    def each_with_index(&block)
      return super unless block

      super(&block)
      @collection
    end

    # The slots at the start of those elements whose slots are among `numbers`.
    def positions(numbers)
      wanted = numbers.to_a
      Enumerator.new do |yielder|
        each_index { |position| yielder << position if wanted.include?(position) }
      end
    end

    private

    def visit(contents)
      cursor = @make_cursor.call
      yield cursor while cursor.advance(contents.call)
      @collection
    end
  end
end
