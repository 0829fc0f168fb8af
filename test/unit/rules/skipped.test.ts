import { describe } from "vitest";
import { js, marked, quiet, rb, ts } from "./snippets";

describe("a removal at the cursor", () => {
  marked("skipped", {
    "a while loop that always steps on": js`
      let at = 0;
      while (at < mail.length) {
        if (mail[at].spam) mail.splice(at, 1); // <- warning
        at += 1;
      }`,
    "a step inside the read": js`
      let at = 0;
      while (at < mail.length) {
        const letter = mail[at++];
        if (letter.spam) mail.splice(at - 1, 1); // <- warning
      }`,
    "a step inside the test": js`
      let at = -1;
      while (++at < mail.length) {
        if (mail[at].spam) mail.splice(at, 1); // <- warning
      }`,
    "a do…while loop": js`
      let at = 0;
      do {
        if (mail[at].spam) mail.splice(at, 1); // <- warning
        at++;
      } while (at < mail.length);`,
    "a loop that tests the element": js`
      for (var at = 0, letter; (letter = mail[at]); at++) {
        if (letter.spam) mail.splice(at, 1); // <- warning
      }`,
    "a reversed comparison and an inclusive bound": js`
      for (let at = 0; mail.length - 1 >= at; at = at + 1) {
        if (mail[at].spam) mail.splice(at, 1); // <- warning
      }`,
    "a continue after the removal": js`
      for (let at = 0; at < mail.length; at++) {
        if (mail[at].spam) {
          mail.splice(at, 1); // <- warning
          continue;
        }
        deliver(mail[at]);
      }`,
    "a break that only leaves a switch": js`
      for (let at = 0; at < mail.length; at++) {
        switch (mail[at].kind) {
          case "spam":
            mail.splice(at, 1); // <- warning
            break;
          default:
            deliver(mail[at]);
        }
      }`,
    "a break that only leaves an inner loop": js`
      for (let at = 0; at < mail.length; at++) {
        for (const word of banned) {
          if (mail[at].text.includes(word)) {
            mail.splice(at, 1); // <- warning
            break;
          }
        }
      }`,
    "a continue ahead of the break": js`
      for (const letter of mail) {
        if (letter.spam) {
          mail.splice(mail.indexOf(letter), 1); // <- warning
          if (removeAll) continue;
          break;
        }
      }`,
    "a step back on only one path": js`
      for (let at = 0; at < mail.length; at++) {
        if (mail[at].spam) {
          mail.splice(at, 1); // <- warning
          if (at > 0) at--;
        }
      }`,
    "a step back that forEach does not see": js`
      mail.forEach((letter, at) => {
        if (letter.spam) {
          mail.splice(at, 1); // <- warning
          at--;
        }
      });`,
    "a removal in a catch": js`
      for (const [at, line] of lines.entries()) {
        try {
          JSON.parse(line);
        } catch {
          lines.splice(at, 1); // <- warning
        }
      }`,
    "a throw that the loop catches": js`
      for (const letter of mail) {
        try {
          mail.splice(mail.indexOf(letter), 1); // <- warning
          throw new Error("rejected");
        } catch (error) {
          report(error);
        }
      }`,
    "a search by id": js`
      for (const letter of mail) {
        if (letter.spam) mail.splice(mail.findIndex(({ id }) => id === letter.id), 1); // <- warning
      }`,
    "a map that removes": js`
      mail.map((letter, at) => letter.spam && mail.splice(at, 1)); // <- warning`,
    "a reducer's fourth argument": js`
      mail.reduce((count, letter, at, all) => {
        if (letter.spam) all.splice(at, 1); // <- warning
        return count + 1;
      }, 0);`,
    "a some that never stops": js`
      mail.some((letter, at) => {
        if (letter.spam) mail.splice(at, 1); // <- warning
      });`,
    "a pair removed with one step back": js`
      for (let at = 1; at < moves.length; at++) {
        if (cancels(moves[at - 1], moves[at])) moves.splice(--at, 2); // <- warning
      }`,
    "a swap with the last element": js`
      for (let at = 0; at < sparks.length; at++) {
        if (sparks[at].isOut) {
          sparks[at] = sparks[sparks.length - 1]; // <- warning
          sparks.pop();
        }
      }`,
    "a move to the end": js`
      for (let at = 0; at < digits.length; at++) {
        if (digits[at] === 0) digits.push(digits.splice(at, 1)[0]); // <- warning
      }`,
    "chunks cut out under a rising index": js`
      for (let at = 0; at < rows.length; at += 3) pages.push(rows.splice(at, 3)); // <- warning`,
    "chunks of a given size": js`
      function paginate(rows, size) {
        const pages = [];
        for (let at = 0; at < rows.length; at += size) pages.push(rows.splice(at, size)); // <- warning
        return pages;
      }`,
    "duplicates removed by an inner loop": js`
      for (let i = 0; i < tags.length; i++) {
        for (let j = i + 1; j < tags.length; j++) {
          if (tags[i] === tags[j]) tags.splice(j, 1); // <- warning
        }
      }`,
    "a countdown that also steps back": js`
      for (let at = mail.length - 1; at >= 0; at--) {
        if (mail[at].spam) mail.splice(at--, 1); // <- warning
      }`,
    "a counted drain": js`
      for (let count = 0; count < stack.length; count++) out.push(stack.pop()); // <- warning`,
    "a reversal under the cursor": js`
      digits.map((digit) => digit + digits.reverse()[0]); // <- warning`,
    "a for loop": rb`
      for guest in guests
        guests.delete(guest) if guest.rude? # <- warning
      end`,
    "an until loop": rb`
      at = 0
      until at >= guests.size
        guests.slice!(at) if guests[at].rude? # <- warning
        at += 1
      end`,
    "a loop that breaks at the end": rb`
      at = 0
      loop do
        break if at == guests.length
        guests.delete_at(at) if guests[at].rude? # <- warning
        at += 1
      end`,
    each_index: rb`
      guests.each_index { |at| guests.delete_at(at) if guests[at].rude? } # <- warning`,
    "a numbered parameter": rb`
      guests.each { guests.delete(_1) if _1.rude? } # <- warning`,
    it: rb`
      guests.each { guests.delete(it) if it.rude? } # <- warning`,
    "an inner reject!": rb`
      guests.each do |guest|
        guests.reject! { |other| other.id == guest.id } if guest.rude? # <- warning
      end`,
    "an inner select!": rb`
      guests.each { |guest| guests.select! { |other| other != guest } if guest.rude? } # <- warning`,
    "a case arm": rb`
      guests.each do |guest|
        case guest.mood
        when :calm then seat(guest)
        when :rude then guests.delete(guest) # <- warning
        end
      end`,
    "a rescue": rb`
      sockets.each do |socket|
        socket.write("ping")
      rescue IOError
        sockets.delete(socket) # <- warning
      end`,
    "under a lock": rb`
      @jobs.each do |job|
        @lock.synchronize { @jobs.delete(job) } # <- warning
      end`,
    "a shift in each": rb`
      line.each { |person| serve(person); line.shift } # <- warning`,
    "a slot range emptied": rb`
      words.each_with_index { |word, at| words[at, 1] = [] if word.empty? } # <- warning`,
    "rows of pairs": rb`
      scores = [["ann", 1], ["bo", 0]]
      scores.each_with_index { |(name, points), at| scores.delete_at(at) if points.zero? } # <- warning`,
    "a pair removed by value": rb`
      def prune(scores)
        scores.each { |name, points| scores.delete([name, points]) if points.zero? } # <- warning
      end`,
    "inside Array itself": rb`
      class Array
        def drop_blanks!
          each { |item| delete(item) if item.empty? } # <- warning
        end
      end`,
    "an index counted by hand": js`
      let at = 0;
      for (const letter of mail) {
        if (letter.spam) mail.splice(at, 1); // <- warning
        at++;
      }`,
    "a search among the ids": js`
      for (const letter of mail) {
        mail.splice(mail.map(({ id }) => id).indexOf(letter.id), 1); // <- warning
      }`,
    "the first three, one by one": js`
      for (let at = 0; at < 3; at++) mail.splice(at, 1); // <- warning`,
    "two lists in nested callbacks": js`
      ships.forEach((ship, s) => {
        shots.forEach((shot, t) => {
          if (!hits(shot, ship)) return;
          ships.splice(s, 1); // <- warning
          shots.splice(t, 1); // <- warning
        });
      });`,
    "three tokens folded into one": js`
      for (let at = 0; at < tokens.length; at++) {
        if (tokens[at] === "*") tokens.splice(at - 1, 3, tokens[at - 1] * tokens[at + 1]); // <- warning
      }`,
    "neighbours in a window": rb`
      days.each_cons(2) { |day, following| days.delete(day) if day == following } # <- warning`,
    "to_a, which does not copy an array": rb`
      guests = [1, 2]
      guests.to_a.each { |guest| guests.delete(guest) } # <- warning`,
  });
});

describe("the collection under another name", () => {
  marked("skipped", {
    "a destructured field": js`
      function tidy(state) {
        const { todos } = state;
        for (const [at, todo] of todos.entries()) {
          if (todo.done) state.todos.splice(at, 1); // <- warning
        }
      }`,
    "that = this": js`
      Pond.prototype.drain = function () {
        var that = this;
        this.fish.forEach(function (fish, at) {
          if (fish.isSmall) that.fish.splice(at, 1); // <- warning
        });
      };`,
    "a thisArg": js`
      Pond.prototype.drain = function () {
        this.fish.forEach(function (fish, at) {
          if (fish.isSmall) this.fish.splice(at, 1); // <- warning
        }, this);
      };`,
    "a getter over a private field": ts`
      class Pond {
        #fish: Fish[] = [];
        get fish() {
          return this.#fish;
        }
        drain() {
          for (const fish of this.fish) this.#fish.splice(this.#fish.indexOf(fish), 1); // <- warning
        }
      }`,
    "a list in a Map": js`
      function leave(rooms, name, user) {
        const members = rooms.get(name) ?? [];
        members.forEach((member, at) => {
          if (member.id === user.id) members.splice(at, 1); // <- warning
        });
      }`,
    "the same look-up twice": js`
      function leave(rooms, name, user) {
        rooms.get(name).forEach((member, at) => {
          if (member.id === user.id) rooms.get(name).splice(at, 1); // <- warning
        });
      }`,
    "rows of a table": js`
      for (const day in agenda) {
        for (let at = 0; at < agenda[day].length; at++) {
          if (agenda[day][at].isPast) agenda[day].splice(at, 1); // <- warning
        }
      }`,
    "a variable that is replaced elsewhere": js`
      let bullets = [];
      function restart() {
        bullets = [];
      }
      function update() {
        bullets.forEach((bullet, at) => {
          if (bullet.y < 0) bullets.splice(at, 1); // <- warning
        });
      }`,
    "a borrowed method": js`
      function compact(list) {
        Array.prototype.forEach.call(list, (item, at) => {
          if (!item) [].splice.call(list, at, 1); // <- warning
        });
      }`,
    "a constant": rb`
      QUEUE = [1, 2, 3]
      def flush
        QUEUE.each { |job| QUEUE.delete(job) } # <- warning
      end`,
    "a memoised reader": rb`
      def items
        @items ||= []
      end
      def clear_out
        items.each { |item| @items.delete(item) } # <- warning
      end`,
    "a key of a hash": rb`
      order[:lines].each { |line| order[:lines].delete(line) if line.empty? } # <- warning`,
    "an assignment taken for a copy": rb`
      def without_blanks(words)
        kept = words
        words.each { |word| kept.delete(word) if word.empty? } # <- warning
        kept
      end`,
  });
});

describe("a removal in another function", () => {
  marked("skipped", {
    "a helper that takes the list": js`
      const without = (list, item) => {
        const at = list.indexOf(item);
        if (at > -1) list.splice(at, 1); // <- warning
      };
      for (const tab of tabs) if (tab.isStale) without(tabs, tab);`,
    "a method that takes an id": js`
      class Tabs {
        close(id) {
          const at = this.open.findIndex((tab) => tab.id === id);
          if (at === -1) return;
          this.open.splice(at, 1); // <- warning
        }
        closeAll() {
          this.open.forEach((tab) => this.close(tab.id));
        }
      }`,
    "a method with a loop of its own": js`
      class Tabs {
        close(tab) {
          for (let at = 0; at < this.open.length; at++) {
            if (this.open[at] === tab) {
              this.open.splice(at, 1); // <- warning
              return;
            }
          }
        }
        closeAll() {
          for (const tab of this.open) this.close(tab);
        }
      }`,
    "a method passed by name": js`
      class Tabs {
        close(tab) {
          this.open.splice(this.open.indexOf(tab), 1); // <- warning
        }
        closeAll() {
          this.open.forEach(this.close, this);
        }
      }`,
    "a function passed by name": js`
      const timers = [];
      function cancel(timer, at) {
        timers.splice(at, 1); // <- warning
      }
      timers.forEach(cancel);`,
    "a method added to Array": js`
      Array.prototype.discard = function (item) {
        this.splice(this.indexOf(item), 1); // <- information
      };
      for (const tab of tabs) tabs.discard(tab);`,
    "an element that tells its owner": ts`
      class Enemy {
        constructor(private world: World) {}
        update() {
          if (this.health <= 0) this.world.despawn(this);
        }
      }
      class World {
        enemies: Enemy[] = [];
        spawn() {
          this.enemies.push(new Enemy(this));
        }
        despawn(enemy: Enemy) {
          this.enemies.splice(this.enemies.indexOf(enemy), 1); // <- warning
        }
        update() {
          for (const enemy of this.enemies) enemy.update();
        }
      }`,
    "children moved to a new parent": js`
      class Group {
        add(child) {
          child.parent?.remove(child);
          child.parent = this;
          this.children.push(child);
        }
        remove(child) {
          this.children.splice(this.children.indexOf(child), 1); // <- warning
        }
        adopt(other) {
          other.children.forEach((child) => this.add(child));
        }
      }`,
    "the first element told to leave": js`
      class Snake {
        die() {
          snakes.splice(snakes.indexOf(this), 1); // <- information
        }
      }
      for (let count = 0; count < snakes.length; count++) snakes[0].die();`,
    "a callback given to a walking method": js`
      class Shelf {
        each(visit) {
          for (const book of this.books) visit(book);
        }
        take(book) {
          this.books.splice(this.books.indexOf(book), 1); // <- warning
        }
        empty() {
          this.each((book) => this.take(book));
        }
      }`,
    "a class that hands out its array's iterator": js`
      class Shelf {
        books = [];
        [Symbol.iterator]() {
          return this.books[Symbol.iterator]();
        }
        take(book) {
          this.books.splice(this.books.indexOf(book), 1); // <- warning
        }
      }
      const shelf = new Shelf();
      for (const book of shelf) shelf.take(book);`,
    "Lodash imported by name": js`
      import { forEach, remove } from "lodash";
      forEach(users, (user) => {
        if (user.isGone) remove(users, (other) => other === user); // <- warning
      });`,
    "a Lodash matcher": js`
      for (const user of users) _.remove(users, { id: user.id }); // <- warning`,
    "jQuery's each": js`
      $.each(rows, function (at, row) {
        if (row.isEmpty) rows.splice(at, 1); // <- warning
      });`,
    "a method object": rb`
      class Cart
        def drop(line) = @lines.delete(line) # <- warning
        def empty! = @lines.each(&method(:drop))
      end`,
    "a keyword argument": rb`
      def evict(from:, tenant:)
        from.delete(tenant) # <- warning
      end
      tenants.each { |tenant| evict(from: tenants, tenant:) if tenant.late? }`,
    "a registry on the class": rb`
      class Session
        @@open = []
        def self.close_all = @@open.each(&:close)
        def close
          @@open.delete(self) # <- information
        end
      end`,
    "a registry behind a class method": rb`
      class Dog
        def self.all
          @all ||= []
        end
        def self.release_all
          all.each(&:release)
        end
        def release
          self.class.all.delete(self) # <- information
        end
      end`,
    "a class that delegates each": rb`
      class Deck
        def initialize = @cards = []
        def each(&block) = @cards.each(&block)
        def burn(card) = @cards.delete(card) # <- warning
      end
      deck = Deck.new
      deck.each { |card| deck.burn(card) }`,
    "a lambda": rb`
      discard = ->(card) { hand.delete(card) } # <- warning
      hand.each { |card| discard.call(card) if card.low? }`,
    "a generator that walks the list": js`
      function* each(list) {
        for (let at = 0; at < list.length; at++) yield list[at];
      }
      for (const tab of each(tabs)) tabs.splice(tabs.indexOf(tab), 1); // <- warning`,
    "a child that detaches itself": rb`
      class Node
        attr_accessor :parent, :children
        def adopt(child) = child.parent = self
        def detach = parent.children.delete(self) # <- information
        def clear = children.each(&:detach)
      end`,
    "a method that yields": rb`
      def each_item = @items.each { |item| yield item }
      def purge = each_item { |item| @items.delete(item) } # <- warning`,
  });
});

describe("live views", () => {
  marked("skipped", {
    "childNodes moved elsewhere": js`
      for (const node of source.childNodes) target.appendChild(node); // <- warning`,
    "children of an element": js`
      const list = document.querySelector("ul");
      for (const item of list.children) item.remove(); // <- warning`,
    "the class that was searched for": js`
      const lit = document.getElementsByClassName("lit");
      for (let at = 0; at < lit.length; at++) lit[at].classList.remove("lit"); // <- warning`,
    "a class list": js`
      box.classList.forEach((name) => box.classList.remove(name)); // <- warning`,
    "the options of a select": js`
      for (let at = 0; at < menu.options.length; at++) menu.remove(at); // <- warning`,
    "the keys of localStorage": js`
      for (let at = 0; at < localStorage.length; at++) {
        const key = localStorage.key(at);
        if (key.startsWith("draft")) localStorage.removeItem(key); // <- warning
      }`,
    URLSearchParams: ts`
      function clean(query: URLSearchParams) {
        for (const key of query.keys()) if (key.startsWith("utm")) query.delete(key); // <- warning
      }`,
    "elements swapped for text": js`
      for (const bold of document.getElementsByTagName("b")) bold.replaceWith(bold.textContent); // <- warning`,
    "the children of a scene": js`
      for (const mesh of scene.children) scene.remove(mesh); // <- warning`,
  });
});

describe("what the text leaves open", () => {
  marked("skipped", {
    "an emitter": js`
      class Emitter {
        off(name, listener) {
          const list = this.byName.get(name);
          list.splice(list.indexOf(listener), 1); // <- information
        }
        emit(name) {
          this.byName.get(name).forEach((listener) => listener());
        }
      }`,
    observers: rb`
      class Ticker
        def detach(observer) = @observers.delete(observer) # <- information
        def tick = @observers.each { |observer| observer.update(self) }
      end`,
    "another element removed": rb`
      dancers.each { |dancer| dancers.delete(dancer.partner) } # <- information`,
    "a test that spares the current element": rb`
      primes.each { |prime| primes.delete_if { |n| n != prime && n % prime == 0 } } # <- information`,
    "listeners at the top of a file": js`
      const listeners = [];
      const off = (listener) => listeners.splice(listeners.indexOf(listener), 1); // <- information
      for (let at = 0; at < listeners.length; at++) listeners[at]();`,
    "a pop in every round": js`
      for (const card of pile) show(card, pile.pop()); // <- information`,
  });
});

describe("a loop that ends after the change", () => {
  quiet({
    "return, throw and a labelled break": js`
      search: for (const [at, seat] of seats.entries()) {
        for (const wish of wishes) {
          if (wish === seat.row) {
            seats.splice(at, 1);
            if (seat.isBroken) throw new Error("broken");
            break search;
          }
        }
      }`,
    "a flag in the test": js`
      let found = false;
      for (let at = 0; at < seats.length && !found; at++) {
        if (seats[at].isFree) {
          seats.splice(at, 1);
          found = true;
        }
      }`,
    "a flag that a later test reads": js`
      for (const seat of seats) {
        let isTaken = false;
        for (const wish of wishes) {
          if (wish !== seat.row) continue;
          seats.splice(seats.indexOf(seat), 1);
          isTaken = true;
          break;
        }
        if (isTaken) break;
      }`,
    "a flag that stops the later rounds": js`
      let found = false;
      seats.forEach((seat, at) => {
        if (found || !seat.isFree) return;
        seats.splice(at, 1);
        found = true;
      });`,
    "the cursor sent to the end": js`
      for (let at = 0; at < seats.length; at++) {
        if (seats[at].isFree) {
          seats.splice(at, 1);
          at = seats.length;
        }
      }`,
    "results that stop some, find and every": js`
      seats.some((seat, at) => seat.isFree && seats.splice(at, 1));
      seats.find((seat, at) => {
        const isFree = seat.owner === null;
        if (isFree) seats.splice(at, 1);
        return isFree;
      });
      seats.every((seat, at) => (seat.isFree ? !seats.splice(at, 1) : true));`,
    "false returned to jQuery": js`
      $.each(seats, function (at, seat) {
        if (seat.isFree) {
          seats.splice(at, 1);
          return false;
        }
      });`,
    "a helper whose result decides the break": js`
      function claim(seats, seat) {
        if (!seat.isFree) return false;
        seats.splice(seats.indexOf(seat), 1);
        return true;
      }
      for (const seat of seats) if (claim(seats, seat)) break;`,
    "a helper that throws": js`
      function fail(reason) {
        throw new Error(reason);
      }
      for (const [at, seat] of seats.entries()) {
        if (seat.isBroken) {
          seats.splice(at, 1);
          fail("broken");
        }
      }`,
    "a return through finally": js`
      function take(seats) {
        for (let at = 0; at < seats.length; at++) {
          try {
            if (seats[at].isFree) return book(seats.splice(at, 1));
          } finally {
            unlock();
          }
        }
      }`,
    "a return after a step that may fail": js`
      function take(seats) {
        for (const seat of seats) {
          try {
            reserve(seat);
            seats.splice(seats.indexOf(seat), 1);
            return seat;
          } catch {}
        }
      }`,
    "the rest cut off": js`
      for (let at = 0; at < lines.length; at++) {
        if (lines[at] === "END") lines.length = at;
        else if (lines[at] === "STOP") lines.splice(at);
      }`,
    "break, return and raise": rb`
      def take(seats)
        seats.each do |seat|
          return seats.delete(seat) if seat.free?
          seats.delete(seat) and break if seat.spare?
          next unless seat.broken?
          seats.delete(seat)
          raise "broken"
        end
      end`,
    "a result that stops find": rb`
      seats.find { |seat| seat.free? && seats.delete(seat) }
      seats.any? { |seat| seats.delete(seat) if seat.free? }`,
    "a break that tests the removal": rb`
      seats.each { |seat| break if seat.free? && seats.delete(seat) }`,
    throw: rb`
      catch(:done) do
        seats.each { |seat| (seats.delete(seat); throw :done) if seat.free? }
      end`,
    redo: rb`
      seats.each_index do |at|
        next unless seats[at]&.free?
        seats.delete_at(at)
        redo
      end`,
  });
});

describe("a cursor that makes up for the change", () => {
  quiet({
    "every spelling of a step back": js`
      for (let at = 0; at < a.length; at++) if (!a[at]) a.splice(at, 1), --at;
      for (let at = 0; at < b.length; at++) if (!b[at]) b.splice((at -= 1) + 1, 1);
      for (let at = 0; at < c.length; at++) if (!c[at]) (c.splice(at, 1), (at = at - 1));
      for (let at = 0; at < d.length; at++) if (!d[at]) (d.splice(at, 1), (at += -1));
      for (let at = 0; at < e.length; at++) if (!e[at]) at -= e.splice(at, 1).length;`,
    "a step back before the removal": js`
      for (let at = 0; at < mail.length; at++) {
        if (mail[at].spam) {
          at--;
          mail.splice(at + 1, 1);
        }
      }`,
    "a step only in the else": js`
      for (let at = 0; at < mail.length; ) mail[at].spam ? mail.splice(at, 1) : at++;`,
    "a continue that passes over the step": js`
      let at = 0;
      while (at < mail.length) {
        if (mail[at].spam) {
          mail.splice(at, 1);
          continue;
        }
        at++;
      }`,
    "one test asked twice": js`
      for (let at = 0; at < mail.length; ) {
        const letter = mail[at];
        if (isSpam(letter)) mail.splice(at, 1);
        if (!isSpam(letter)) at++;
      }`,
    "a step that depends on a flag": js`
      for (let at = 0, step; at < mail.length; at += step) {
        step = 1;
        if (mail[at].spam) {
          mail.splice(at, 1);
          step = 0;
        }
      }`,
    "a step back when the length has changed": js`
      for (let at = 0; at < mail.length; at++) {
        const before = mail.length;
        if (mail[at].spam) mail.splice(at, 1);
        if (mail.length < before) at--;
      }`,
    "a step when the slot still holds the element": js`
      for (let at = 0; at < mail.length; ) {
        const letter = mail[at];
        if (letter.spam) mail.splice(at, 1);
        if (mail[at] === letter) at++;
      }`,
    "a step back after a helper": js`
      function drop(list, at) {
        list.splice(at, 1);
      }
      for (let at = 0; at < mail.length; at++) if (mail[at].spam) drop(mail, at--);`,
    "a cursor in a field, moved by the remover": js`
      class Runner {
        remove(task) {
          const at = this.tasks.indexOf(task);
          this.tasks.splice(at, 1);
          if (at <= this.cursor) this.cursor--;
        }
        run() {
          for (this.cursor = 0; this.cursor < this.tasks.length; this.cursor++) {
            if (this.tasks[this.cursor].isDone) this.remove(this.tasks[this.cursor]);
          }
        }
      }`,
    "a pair removed with two steps back": js`
      for (let at = 1; at < moves.length; at++) {
        if (cancels(moves[at - 1], moves[at])) {
          moves.splice(at - 1, 2);
          at -= 2;
        }
      }`,
    "a flag and its value": js`
      for (let at = 0; at < argv.length; at++) {
        if (argv[at] === "--port") argv.splice(at--, 2);
        else if (argv[at] === "--host") at++;
      }`,
    "a restart": js`
      for (let at = 0; at < mail.length; at++) {
        if (mail[at].spam) {
          mail.splice(at, 1);
          at = -1;
        }
      }`,
    "an inner loop that empties the slot": js`
      for (let at = 0; at < mail.length; at++) {
        while (at < mail.length && mail[at].spam) mail.splice(at, 1);
      }`,
    "a swap with the last element, then a step back": js`
      for (let at = 0; at < sparks.length; at++) {
        if (sparks[at].isOut) {
          sparks[at--] = sparks[sparks.length - 1];
          sparks.pop();
        }
      }`,
    "read and write cursors": js`
      let kept = 0;
      for (const letter of mail) if (!letter.spam) mail[kept++] = letter;
      mail.length = kept;`,
    "duplicates removed ahead of the outer cursor": js`
      for (let i = 0; i < tags.length; i++) {
        for (let j = tags.length - 1; j > i; j--) if (tags[i] === tags[j]) tags.splice(j, 1);
        for (let j = i + 1; j < tags.length; j++) if (tags[i] === tags[j]) tags.splice(j--, 1);
      }`,
    "the next element merged in": js`
      for (let at = 0; at < spans.length - 1; at++) {
        if (touches(spans[at], spans[at + 1])) {
          spans[at].end = spans[at + 1].end;
          spans.splice(at + 1, 1);
          at--;
        }
      }`,
    "every third element, on purpose": js`
      for (let at = 2; at < frames.length; at += 2) frames.splice(at, 1);`,
    "a step only in the else": rb`
      at = 0
      while at < mail.size
        if mail[at].spam? then mail.delete_at(at) else at += 1 end
      end`,
    "a next that passes over the step": rb`
      at = 0
      until at == mail.size
        next mail.delete_at(at) if mail[at].spam?
        at += 1
      end`,
    "a following line joined on": rb`
      lines.each_with_index do |_line, at|
        lines[at] += lines.delete_at(at + 1) if lines[at + 1] == "..."
      end`,
    "an insertion sort": js`
      for (let at = 1; at < cards.length; at++) {
        const card = cards[at];
        cards.splice(at, 1);
        cards.splice(placeFor(card), 0, card);
      }`,
    "a removal in the last round only": js`
      for (let at = 0; at < lines.length; at++) {
        if (at === lines.length - 1 && !lines[at]) lines.splice(at, 1);
      }`,
    "a node swapped for another": js`
      for (const node of box.childNodes) {
        box.insertBefore(wrap(node), node);
        box.removeChild(node);
      }`,
  });
});

describe("countdowns and drains", () => {
  quiet({
    "every spelling of a countdown": js`
      for (let at = a.length; at--; ) if (!a[at]) a.splice(at, 1);
      for (let at = b.length; at-- > 0; ) if (!b[at]) b.splice(at, 1);
      for (let at = c.length; --at >= 0; ) if (!c[at]) c.splice(at, 1);
      for (let n = d.length; n > 0; n -= 1) if (!d[n - 1]) d.splice(n - 1, 1);
      for (let at = e.length - 1; at !== -1; at--) if (!e[at]) e.splice(at, 1);
      for (let at = f.length - 2; at >= 0; at -= 2) f.splice(at, 2);`,
    "a countdown that steps first": js`
      let at = mail.length;
      while (at > 0) {
        at--;
        if (mail[at].spam) mail.splice(at, 1);
      }`,
    "an index counted from the end": js`
      const { length } = mail;
      for (let back = 0; back < length; back++) {
        if (mail[length - 1 - back].spam) mail.splice(length - 1 - back, 1);
      }`,
    reduceRight: js`
      mail.reduceRight((_, letter, at) => letter.spam && mail.splice(at, 1), null);`,
    "a countdown through a helper": js`
      for (let at = tabs.length - 1; at >= 0; at--) close(tabs[at]);
      function close(tab) {
        tabs.splice(tabs.indexOf(tab), 1);
      }`,
    drains: js`
      while (queue.length) serve(queue.shift());
      while (queue.length > 0) close(queue.splice(0, 1));
      for (let job; (job = queue.pop()); ) serve(job);
      while (box.firstChild) box.removeChild(box.firstChild);`,
    "a drain with a count fixed first": js`
      for (let left = queue.length; left > 0; left--) serve(queue.shift());
      for (let done = 0, total = queue.length; done < total; done++) {
        const node = queue.shift();
        queue.push(...node.children);
      }`,
    "a drain that counts what it takes": js`
      for (let taken = 0; taken < limit && queue.length > 0; taken++) batch.push(queue.shift());`,
    "a drain that holds its index at zero": js`
      for (let at = 0; at < queue.length; ) serve(queue.shift());`,
    "a full rotation": js`
      for (let turn = 0; turn < ring.length; turn++) ring.push(ring.shift());`,
    "every spelling of a countdown": rb`
      (a.size - 1).downto(0) { |at| a.delete_at(at) if a[at].nil? }
      (0...b.size).reverse_each { |at| b.delete_at(at) if b[at].nil? }
      (0...c.size).to_a.reverse.each { |at| c.delete_at(at) if c[at].nil? }
      (d.size - 1).step(0, -1) { |at| d.delete_at(at) if d[at].nil? }
      e.each_index.reverse_each { |at| e.delete_at(at) if e[at].nil? }
      f.each_with_index.reverse_each { |item, at| f.delete_at(at) if item.nil? }
      g.each_with_index.to_a.reverse.each { |item, at| g.delete_at(at) if item.nil? }
      h.each_index.to_a.reverse.each { |at| h.delete_at(at) if h[at].nil? }`,
    drains: rb`
      serve(queue.shift) until queue.empty?
      queue.size.times { serve(queue.shift) }
      while (job = queue.pop) do serve(job) end`,
  });
});

describe("another collection", () => {
  quiet({
    "every spelling of a copy": js`
      const drop = (tab) => tabs.splice(tabs.indexOf(tab), 1);
      for (const tab of [...tabs]) drop(tab);
      for (const tab of Array.from(tabs)) drop(tab);
      for (const tab of [].concat(tabs)) drop(tab);
      for (const tab of Object.values(tabs)) drop(tab);
      tabs.slice(0).forEach(drop);
      tabs.filter((tab) => tab.isStale).forEach(drop);`,
    "a copy made by a getter": js`
      class Tabs {
        get all() {
          return [...this.open];
        }
        closeAll() {
          for (const tab of this.all) this.open.splice(this.open.indexOf(tab), 1);
        }
      }`,
    "two results of one function": js`
      const make = () => [1, 2, 3];
      const [left, right] = [make(), make()];
      const first = load();
      const second = load();
      for (const item of left) right.splice(right.indexOf(item), 1);
      for (const item of first) second.splice(second.indexOf(item), 1);`,
    "a variable given a copy before the loop": js`
      function prune(tabs) {
        const all = tabs;
        tabs = tabs.slice();
        for (const tab of all) tabs.splice(tabs.indexOf(tab), 1);
      }`,
    "a field swapped before the loop": js`
      class Outbox {
        reset() {
          this.pending = [];
        }
        flush() {
          const batch = this.pending;
          this.reset();
          for (const message of batch) this.pending.push(message);
        }
      }`,
    "a field copied before it is changed": js`
      class Emitter {
        off(listener) {
          this.listeners = this.listeners.slice();
          this.listeners.splice(this.listeners.indexOf(listener), 1);
        }
        clear() {
          for (const listener of this.listeners) this.off(listener);
        }
        emit() {
          for (const listener of this.listeners) listener();
        }
      }`,
    "an emitter that walks a copy": js`
      class Emitter {
        off(listener) {
          this.listeners.splice(this.listeners.indexOf(listener), 1);
        }
        emit() {
          for (const listener of [...this.listeners]) listener();
        }
      }`,
    "a list that each round makes": js`
      for (let at = 0; at < count; at++) {
        const others = cards.slice();
        play(others[at]);
        others.splice(at, 1);
      }`,
    "a slot given a new list before the loop": js`
      const old = groups[name];
      groups[name] = [];
      for (const member of old) groups[name].push(member);`,
    "a shadowed name": js`
      for (const row of rows) {
        const rows = row.split(";");
        rows.splice(0, 1);
      }
      items.forEach((item, at) => item.groups.forEach((items) => items.splice(at, 1)));`,
    "a change to an element": js`
      for (let at = 0; at < rows.length; at++) rows[at].splice(column, 1);
      for (const row of rows) row.shift();`,
    "the same field of another object": js`
      class Town {
        cutOff() {
          for (const other of this.roads) other.roads.splice(other.roads.indexOf(this), 1);
        }
        without(rival) {
          for (const road of this.roads) rival.roads.splice(rival.roads.indexOf(road), 1);
        }
      }`,
    "a removal that happens later": js`
      for (const toast of toasts) {
        setTimeout(() => toasts.splice(toasts.indexOf(toast), 1), 3000);
        toast.onClose = () => toasts.splice(toasts.indexOf(toast), 1);
      }
      toasts.forEach(async (toast) => {
        await toast.fade();
        toasts.splice(toasts.indexOf(toast), 1);
      });`,
    "a helper that is told not to remove": js`
      function close(tab, forget) {
        hide(tab);
        if (forget) tabs.splice(tabs.indexOf(tab), 1);
      }
      for (const tab of tabs) close(tab, false);
      for (const tab of tabs) close(tab);`,
    "a remover that waits while the loop runs": js`
      class World {
        remove(body) {
          if (this.isStepping) this.doomed.push(body);
          else this.bodies.splice(this.bodies.indexOf(body), 1);
        }
        step() {
          this.isStepping = true;
          for (const body of this.bodies) if (body.isLost) this.remove(body);
          this.isStepping = false;
        }
      }`,
    "a child that is let go before it is destroyed": js`
      class Panel {
        add(child) {
          child.parent = this;
        }
        destroy() {
          for (const child of this.children) {
            child.parent = null;
            child.detach();
          }
        }
        detach() {
          if (this.parent) this.parent.children.splice(this.parent.children.indexOf(this), 1);
        }
      }`,
    "static DOM lists": js`
      for (const item of document.querySelectorAll("li")) item.remove();
      for (const item of [...list.childNodes]) item.remove();
      for (const child of view.children) box.appendChild(child);
      for (const item of document.getElementsByClassName("lit")) item.classList.remove("dim");
      for (const { name } of source.attributes) target.removeAttribute(name);`,
    "every spelling of a copy": rb`
      tabs.dup.each { |tab| tabs.delete(tab) }
      tabs.clone.each { |tab| tabs.delete(tab) }
      [*tabs].each { |tab| tabs.delete(tab) }
      tabs[0..].each { |tab| tabs.delete(tab) }
      Array.new(tabs).each { |tab| tabs.delete(tab) }
      tabs.select(&:stale?).each { |tab| tabs.delete(tab) }
      tabs.reverse.each { |tab| tabs.delete(tab) }
      (tabs - pinned).each { |tab| tabs.delete(tab) }`,
    "a reader that copies": rb`
      class Browser
        def tabs = @tabs.dup
        def close_all = tabs.each { |tab| @tabs.delete(tab) }
      end`,
    "two results of one query": rb`
      left = Job.pending
      Job.pending.each { |job| left.delete(job) }`,
    "a rebound variable": rb`
      tabs = open_tabs
      tabs.each { |tab| tabs -= [tab] if tab.stale? }`,
    "a String's delete": rb`
      words.each { |word| word.delete("-") }
      words.each { |words| words.delete("-") }`,
    "a block that runs later": rb`
      tabs.each { |tab| tab.on_close { tabs.delete(tab) } }`,
    "the methods that remove by themselves": rb`
      tabs.delete_if { |tab| tab.stale? && closed.push(tab) }
      tabs.select!(&:pinned?)`,
  });
});

describe("changes that shift nothing", () => {
  quiet({
    "one for one": js`
      words.forEach((word, at) => words.splice(at, 1, word.trim()));
      for (let at = 0; at < words.length; at++) {
        const [word] = words.splice(at, 1);
        words.splice(at, 0, word.trim());
      }`,
    "entries of a Map or Set": ts`
      function expire(sessions: Map<string, Session>, peers: Set<Peer>, cache: any) {
        sessions.forEach((session, id, all) => session.isOld && all.delete(id));
        for (const peer of peers) peers.delete(peer);
        for (const key of cache.keys()) cache.delete(key);
        for (const key in cache) delete cache[key];
      }`,
    "one for one": rb`
      words.each_with_index { |word, at| words[at, 1] = [word.strip] }
      words.each_with_index do |word, at|
        words.delete_at(at)
        words.insert(at, word.strip)
      end`,
    "entries of a Hash": rb`
      stock.each { |name, count| stock.delete(name) if count.zero? }
      stock.each_key { |name| stock.delete(name) }
      stock.each_with_index { |(name, _count), at| stock.delete(name) if at > 9 }
      stock.each { |entry| stock.delete(entry.first) }`,
    "members of a Set": rb`
      class Room
        def initialize
          @guests = Set.new
          @by_floor = Hash.new { |hash, floor| hash[floor] = Set.new }
        end
        def empty(floor)
          @guests.each { |guest| @guests.delete(guest) }
          @by_floor[floor].each { |guest| @by_floor[floor].delete(guest) }
        end
      end`,
    "a Set that is passed in": rb`
      def sieve(numbers) = numbers.each { |number| numbers.delete(number) if number.even? }
      sieve((1..9).to_set)`,
  });
});

describe("a round that deals with the neighbour of what it removes", () => {
  marked("skipped", {
    "changes it afterwards": js`
      for (let i = 0; i < tokens.length; i++) {
        if (tokens[i].type === "space") {
          tokens.splice(i, 1); // <- information
          tokens[i].isSpaced = true;
        }
      }`,
    "changes it first": rb`
      tokens.each_with_index do |token, i|
        next unless token.type == :minus
        tokens[i + 1].value = -tokens[i + 1].value
        tokens.delete_at(i) # <- information
      end`,
    "tests it afterwards": js`
      for (let i = 0; i < tokens.length; i++) {
        if (tokens[i] === ESCAPE) {
          tokens.splice(i, 1); // <- information
          if (tokens[i] === "n") breaks++;
        }
      }`,
    "the work of every round is no such thing": js`
      for (let i = 0; i < sparks.length; i++) {
        if (sparks[i].isOut) sparks.splice(i, 1); // <- warning
        sparks[i].age += 1;
      }`,
  });
});

describe("the walkers of Lodash and Underscore", () => {
  marked("skipped", {
    "map, filter and reduce": js`
      import { filter, map, pull, reduce } from "lodash";
      map(a, (x) => pull(a, x)); // <- warning
      filter(b, (x) => pull(b, x)); // <- warning
      reduce(c, (sum, x, i) => sum + c.splice(i, 1), 0); // <- warning`,
    "some stops at a true result": js`
      _.some(a, (x, i) => { if (x.bad) { a.splice(i, 1); return true; } });`,
    "only Lodash's each stops at false": js`
      const lodash = require("lodash"), underscore = require("underscore");
      lodash.each(a, (x, i) => { a.splice(i, 1); return false; });
      underscore.each(b, (x, i) => { b.splice(i, 1); return false; }); // <- warning`,
    "invokeMap calls a method of each element": js`
      class Tab { constructor(bar) { this.bar = bar; } close() { _.pull(this.bar.tabs, this); } } // <- warning
      class Bar { tabs = []; open() { this.tabs.push(new Tab(this)); } shut() { _.invokeMap(this.tabs, "close"); } }`,
    "what filter gives is a copy": js`
      _.filter(a, isOld).forEach((x) => _.pull(a, x));`,
  });
});

marked("skipped", {
  "a string is cut in place": rb`
    i = 0
    word = +"queue"
    while i < word.length
      word.slice!(i) if vowel?(word[i]) # <- warning
      i += 1
    end`,
  "a reader leads to a table of the class": rb`
    module Roster
      def teams = self.class.teams
      def players = teams[@colour]
      def cut = players.each { |player| players.delete(player) } # <- warning
    end`,
  "a minified callback stops its walker with !0": js`
    function each(b, c) { for (var d = 0; d < b.length; d += 1) if (c(b[d], d)) break; }
    each(list, function (x, i) { if (x.bad) return list.splice(i, 1), !0; });`,
});
