import { describe } from "vitest";
import { js, marked, quiet, rb } from "./snippets";

describe("one object in several slots", () => {
  marked("aliased", {
    "an object in every slot": js`
      const seats = new Array(9).fill({ isTaken: false }); // <- warning
      seats.forEach((seat, at) => (seat.number = at));`,
    "a row that a helper changes": js`
      const mark = (row, x) => (row[x] = 1);
      const board = Array(3).fill(Array(3).fill(0)); // <- warning
      mark(board[1], 2);`,
    "a board that a function returns": js`
      const emptyBoard = (size) => Array(size).fill([]); // <- warning
      const board = emptyBoard(3);
      board[0].push("x");`,
    "one row pushed again and again": js`
      const row = [0, 0, 0];
      const board = [];
      for (let y = 0; y < 3; y++) board.push(row); // <- warning
      board[0][0] = 1;`,
    "one row given by a callback": js`
      const row = [0, 0, 0];
      const board = Array.from({ length: 3 }, () => row); // <- warning
      board[0][0] = 1;`,
    "a record that each round rewrites": js`
      const person = {};
      const people = [];
      for (const name of names) {
        person.name = name;
        people.push(person); // <- warning
      }`,
    "a record pushed to a list that is given": js`
      function collect(names, people) {
        var person = { name: "" };
        for (var at = 0; at < names.length; at++) {
          if (names[at] === "") continue;
          person.name = names[at];
          people.push(person); // <- warning
        }
      }`,
    "a record returned to map": js`
      const point = { x: 0 };
      const points = xs.map((x) => {
        point.x = x;
        return point; // <- warning
      });`,
    "a batch that is emptied in place": js`
      const batches = [];
      const batch = [];
      for (const job of jobs) {
        batch.push(job);
        if (batch.length === 3) {
          batches.push(batch); // <- warning
          batch.length = 0;
        }
      }`,
    "one Date moved on": js`
      const days = [];
      const day = new Date(start);
      while (day < end) {
        days.push(day); // <- warning
        day.setDate(day.getDate() + 1);
      }`,
    "defaults assigned over": js`
      const defaults = { size: 1 };
      const all = [];
      for (const given of list) all.push(Object.assign(defaults, given)); // <- warning`,
    "one list under every key": js`
      const none = [];
      const byDay = {};
      for (const day of days) byDay[day] = none; // <- warning
      byDay.monday.push(task);`,
    "the path of a backtracking search": js`
      function subsets(items) {
        const found = [];
        function extend(path, from) {
          found.push(path); // <- warning
          for (let at = from; at < items.length; at++) {
            path.push(items[at]);
            extend(path, at + 1);
            path.pop();
          }
        }
        extend([], 0);
        return found;
      }`,
    "the path of a search in a function expression": js`
      const found = [];
      const path = [];
      (function extend(from) {
        found.push(path); // <- warning
        path.push(from);
        if (from < 3) extend(from + 1);
        path.pop();
      })(0);`,
    "a fill that is handed out": js`
      export const columns = Array(3).fill([]); // <- information`,
    "Array.new with a default": rb`
      board = Array.new(3, Array.new(3, 0)) # <- warning
      board[0][0] = 1`,
    "one string in every slot": rb`
      lines = Array.new(3, "") # <- warning
      lines[0] << "x"`,
    "one string changed by a bang method": rb`
      names = ["guest"] * 3 # <- warning
      names.first.upcase!`,
    "a default that is appended to": rb`
      by_size = Hash.new([]) # <- warning
      words.each { |word| by_size[word.size] << word }`,
    "a default hash": rb`
      totals = Hash.new(Hash.new(0)) # <- warning
      sales.each { |sale| totals[sale.year][sale.month] += 1 }`,
    "a hash that each round rewrites": rb`
      row = {}
      rows = names.map do |name|
        row[:name] = name
        row # <- warning
      end`,
    "a row given by a block": rb`
      row = [0, 0]
      board = Array.new(2) { row } # <- warning
      board[0][0] = 1`,
    "one string that grows": rb`
      text = ""
      prefixes = []
      letters.each { |letter| prefixes << text; text << letter } # <- warning`,
  });
});

describe("an object for each slot", () => {
  quiet({
    "values that cannot change": js`
      const counts = Array(9).fill(0);
      counts[0]++;
      const labels = Array(9).fill("");
      labels[0] += "x";`,
    "a placeholder that is replaced": js`
      const board = Array(3).fill([]).map(() => []);
      board[0].push("x");
      const rows = Array(3).fill([]);
      for (let y = 0; y < 3; y++) {
        rows[y] = [];
        rows[y].push(y);
      }`,
    "slots that are only replaced": js`
      const groups = Array(3).fill([]);
      groups[1] = [...groups[1], "x"];`,
    "a new object in each round": js`
      const people = [];
      let person = {};
      for (const name of names) {
        person.name = name;
        people.push(person);
        person = {};
      }
      for (var name of names) {
        var record = blank();
        record.name = name;
        people.push(record);
      }
      function blank() {
        return {};
      }`,
    "a copy in each round": js`
      const people = [];
      const person = {};
      for (const name of names) {
        person.name = name;
        people.push({ ...person });
      }`,
    "one object shared on purpose": js`
      const team = { members: [] };
      const teamOf = {};
      for (const user of users) {
        team.members.push(user);
        user.teams.push(team);
        teamOf[user.id] = team;
      }`,
    "an object stored once": js`
      const sections = [];
      const rest = { items: [] };
      for (const item of items) {
        if (rest.items.length === 0) sections.push(rest);
        rest.items.push(item);
      }`,
    "a stack": js`
      const open = [];
      const frame = {};
      for (const node of nodes) {
        frame.node = node;
        open.push(frame);
        render(open);
        open.pop();
      }`,
    "a search that stores a copy": js`
      function extend(path, found) {
        found.push([...path]);
        for (const step of stepsFrom(path)) {
          path.push(step);
          extend(path, found);
          path.pop();
        }
      }`,
    "a block for each slot": rb`
      board = Array.new(3) { Array.new(3, 0) }
      board[0][0] = 1
      by_size = Hash.new { |hash, size| hash[size] = [] }
      by_size[1] << "a"`,
    "a default that is never changed": rb`
      by_size = Hash.new([])
      words.each { |word| by_size[word.size] += [word] }
      counts = Hash.new(0)
      counts[:a] += 1
      none = Hash.new([].freeze)`,
    "a buffer written to a stream": rb`
      line = +""
      rows.each do |row|
        line << row
        $stdout << line
        line.clear
      end`,
  });
});

describe("a call of the same name that is no recursion", () => {
  quiet({
    "on a queue": rb`
      class Server
        def <<(job)
          job[2] = wrap(job[2])
          @queue << job
        end
      end`,
    "on an outside class": rb`
      def execute(path, options)
        options[:env] = {}
        command = [path]
        command << options
        Subprocess.execute(command, options)
      end`,
  });
});

describe("a shared value that does not change", () => {
  quiet({
    "a frozen default": rb`
      params = Hash.new([].freeze)
      params[key].push(value) if params.key?(key)`,
    "an immutable set": js`
      const styles = Array(9).fill(EMPTY_SET);
      styles[at] = styles[at].add(style);`,
    "a field that a long method renews": js([
      `
      class Chart {
        begin() { this.group = make(); ${"this.paint(this.a, this.b, this.c);".repeat(40)} }
        draw(all) { for (const row of this.rows) { this.begin(); this.group.add(row); all.push(this.group); } }
      }`,
    ]),
  });
});

describe("a map whose result is dropped", () => {
  quiet({
    "stands for each": rb`
      def options(lines)
        table = {}
        lines.map { |line| table[line] = true; table }
        table
      end`,
  });
});

describe("an object that is repeated on purpose", () => {
  quiet({
    "and set to the same each time": js`
      function unroll(step, steps) {
        for (let n = step.repeat; n > 0; n--) { step.repeat = 1; steps.push(step); }
      }`,
  });
});

marked("aliased", {
  "a long helper gives back the array that it changed": rb`
    def swap(row, at)
      row[at], row[at + 1] = row[at + 1], row[at] if row[at] < row[at + 1]
      row
    end
    row = [1, 2, 3]
    rows = []
    2.times { |at| rows << swap(row, at) } # <- warning`,
});

describe("a method of the same name on another object", () => {
  quiet({
    "is no recursion over this one's fields": rb`
      class Image
        def encode
          @pixels[0] = 0
          @bytes << @header.encode
          @bytes << @pixels
        end
      end`,
  });
});

describe("one object under the keys of its members", () => {
  marked("aliased", {
    "its own method changes it": js`
      class Batch { take(job) { this.last = job; } }
      const batch = new Batch();
      const byJob = new Map();
      for (const job of jobs) {
        batch.take(job);
        byJob.set(job.id, batch); // <- information
      }`,
  });
});

describe("a function that makes a list for each caller", () => {
  marked("aliased", {
    "one caller fills its list with one object, and another changes its own": js`
      const BLANK = {};
      function map(list, convert) {
        const made = [];
        for (let i = 0; i < list.length; i++) made[i] = convert(list[i], i); // <- information
        return made;
      }
      map(queue, () => { queue.pop(); return BLANK; });
      const seen = map(grid, (row) => row.map(() => false));
      seen[0][1] = true;`,
  });
});
