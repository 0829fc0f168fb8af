import { describe } from "vitest";
import { js, marked, quiet, rb } from "./snippets";

describe("a new key during a walk", () => {
  marked("raised", {
    "keys turned into symbols": rb`
      options.each do |key, value|
        options[key.to_sym] = value # <- warning
      end`,
    "each_key and store": rb`
      prices.each_key { |name| prices.store("#{name}_net", 0) } # <- warning`,
    "an inversion in place": rb`
      codes.each { |name, code| codes[code] = name } # <- warning`,
    "a nested hash merged up": rb`
      settings.each { |_key, value| settings.merge!(value) if value.is_a?(Hash) } # <- warning`,
    "a break that comes too late": rb`
      stock = { nails: 0, screws: 4 }
      stock.each_pair do |_name, count|
        next unless count.zero?
        stock[:reorder] = true # <- warning
        break
      end`,
    "a key that is checked to be missing": rb`
      links.each { |_from, to| links[to] = nil unless links.key?(to) } # <- warning`,
    "a method of the same object": rb`
      class Index
        def put(word) = @counts[word] = 1 # <- warning
        def add_plurals = @counts.each_key { |word| put(word + "s") }
      end`,
    "a count under a new key": rb`
      counts = Hash.new(0)
      counts.each { |word, count| counts[word.downcase] += count } # <- warning`,
    "a read that the default block turns into a write": rb`
      links = Hash.new { |hash, key| hash[key] = [] }
      links.each { |from, tos| tos.each { |to| links[to] << from } } # <- information`,
    "a member added to a Set": rb`
      seen = Set[1]
      seen.each { |number| seen << number + 1 if number < 9 } # <- warning`,
    "a key that may exist": rb`
      ranks.each { |_name, boss| ranks[boss] = 0 } # <- information`,
  });
});

describe("keys that exist", () => {
  quiet({
    "the current key": rb`
      prices.each { |name, price| prices[name] = price * 2 }
      prices.each_key { |name| prices[name] += 1 }
      prices.each_with_index { |(name, _price), at| prices.store(name, at) }
      prices.each { |name, price| prices.merge!(name => price.round) }`,
    "a key that is checked to be there": rb`
      ranks.each { |_name, boss| ranks[boss] = 0 if ranks.key?(boss) }
      ranks.each { |_name, boss| ranks[boss] = 0 if ranks[boss] }`,
    "a key of the literal, or one set before": rb`
      sums = { total: 0, tea: 3 }
      sums[:most] = 0
      sums.each do |_name, price|
        sums[:total] = price
        sums[:most] = price
      end`,
    "a key from an inner walk": rb`
      ranks.each { |_name, rank| ranks.each_key { |other| ranks[other] = rank } }`,
    "a copy or another hash": rb`
      prices.dup.each { |name, price| prices[name.to_sym] = price }
      prices.to_a.each { |name, price| prices[name.to_sym] = price }
      prices.each_with_object({}) { |(name, price), net| net[name.to_sym] = price }
      prices.each { |name, price| prices = prices.merge(name.to_sym => price) }`,
    "a deletion and an update of different entries": rb`
      tree.each do |key, value|
        tree.delete(key) if value.nil?
        tree[key] = compact(value) if value.is_a?(Hash)
      end`,
    "a nested hash": rb`
      users.each { |id, user| users[id][:seen] = user[:active] = true }`,
    "an array of pairs": rb`
      pairs = [[1, 2], [3, 4]]
      pairs.each { |left, right| pairs[0] = [right, left] }`,
    "a Map, which allows it": js`
      const prices = new Map();
      for (const [name, price] of prices) if (price > 9) prices.set("luxury", name);`,
  });
});

describe("a walk over values", () => {
  marked("raised", {
    "a value is used as a key": rb`
      links = { a: :b }
      links.each_value { |target| links[target] ||= nil } # <- warning`,
  });
});

describe("an add that need not bring a new member", () => {
  marked("raised", {
    "a member is rebuilt from its parts": rb`
      links = Set.new
      links.each { |link| links.add(from: link[:from], to: link[:to]) } # <- information`,
    "a method that takes more than a Set's does": rb`
      @model.each { |s, p| @model.add(s, p, KIND) }`,
  });
});

describe("a Hash that was swapped out", () => {
  marked("raised", {
    "is walked in a block, while its successor is filled": rb`
      class Studio
        def load(path) = @samples["#{path}.wav"] = read(path)
        def reset
          old = @samples
          @samples = {}
          Thread.new { old.each { |path, _| load(path) } }
        end
      end`,
  });
});

describe("a helper's key that may be the loop's own", () => {
  marked("raised", {
    "converted on the way": rb`
      class Kind
        def set(name, value) = @fields[name.to_sym] = value # <- information
        def reset = @fields.each { |name, _| set(name, nil) }
      end`,
    "read from what it looks up": rb`
      @targets.each { |id, list| @targets[owners[id].id] = list.uniq } # <- information`,
    "a method of that name on an outside class": rb`
      class Rules
        def check(name) = @checks[:"#{name}_ok"] = true
        def apply = @checks.each { |name, _| Setting.check(name) }
      end`,
  });
});

describe("a constant key", () => {
  marked("raised", {
    "is expected to be missing where it is given a default": rb`
      def tally(counts)
        counts.each { |_name, count| counts["rest"] ||= count } # <- warning
      end`,
    "may be in a Hash that comes from elsewhere": rb`
      def hide(pair)
        pair.each { |key, text| pair["value"] = "***" if text == "password" } # <- information
      end`,
  });
});
