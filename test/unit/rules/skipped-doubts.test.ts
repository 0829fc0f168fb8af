// Where `skipped` has to choose between a warning, information and silence.
import { describe, expect, test } from "vitest";
import { check, js, marked, quiet, rb, ts } from "./snippets";

describe("a recursion into the current element", () => {
  const tree = (dispose) =>
    js([
      `
      class Part {
        add(child) { child.parent = this; this.children.push(child); }
        leave() { this.parent.children.splice(this.parent.children.indexOf(this), 1); }
        dispose(isNested) { ${dispose} }
      }`,
    ]);
  marked("skipped", {
    "each child takes itself out of its parent": js`
      class Part {
        add(child) { child.parent = this; this.children.push(child); }
        dispose() {
          this.children.forEach((child) => child.dispose());
          if (this.parent) this.parent.children.splice(this.parent.children.indexOf(this), 1); // <- information
        }
      }`,
    "the same with a symbol": rb`
      class Part
        attr_accessor :parent, :children
        def add(child) = (child.parent = self; children << child)
        def destroy
          children.each(&:destroy)
          parent&.children&.delete(self) # <- information
        end
      end`,
  });
  quiet({
    "a copy is walked": tree("for (const c of [...this.children]) c.dispose(); this.leave();"),
    "the child is told": tree(
      "for (const c of this.children) c.dispose(true); if (!isNested) this.leave();",
    ),
    "the child is cut loose first": tree(
      "for (const c of this.children) { c.parent = null; c.dispose(); } if (this.parent) this.leave();",
    ),
    "the child asks its parent": tree(
      "this.isDying = true; for (const c of this.children) c.dispose(); if (!this.parent.isDying) this.leave();",
    ),
  });
});

describe("the last round", () => {
  quiet({
    "a pop that only the last round makes": js`
      items.forEach((item, at) => { if (at === items.length - 1) items.pop(); });`,
  });
});

describe("code that only looks as if it skips", () => {
  quiet({
    "the values of a Hash whose default is a Set": rb`
      needs = Hash.new { |hash, key| hash[key] = Set.new }
      needs.each { |_, names| names.each { |name| names.delete(name) if met?(name) } }`,
    "a builder's own method of the same name": rb`
      class App
        def drop(part) = @parts.delete(part)
        def build
          parts = @parts
          Kit::Builder.new { parts.each { |part| drop(part) } }
        end
      end`,
  });
  marked("skipped", {
    "a thread's block keeps its self": rb`
      class App
        def drop(part) = @parts.delete(part) # <- warning
        def build
          parts = @parts
          Thread.new { parts.each { |part| drop(part) } }
        end
      end`,
    "an inner loop may put others in the element's place": js`
      for (let i = 0; i < parts.length; i++) {
        if (!parts[i].isLong) continue;
        const rest = parts[i].pieces;
        let at = i;
        while (rest.length) parts.splice(at++, 0, rest.shift());
        parts.splice(at, 1); // <- information
      }`,
    "a change four calls away": js`
      const list = [];
      const fourth = (item) => list.splice(list.indexOf(item), 1); // <- information
      const third = (item) => item.c && fourth(item);
      const second = (item) => item.b && third(item);
      const first = (item) => item.a && second(item);
      for (const item of list) first(item);`,
  });
});

describe("what the analysis must not guess", () => {
  quiet({
    "an inner index tells the outer loop to stop": js`
      for (let i = 0; i < holes.length; i++) {
        let found = -1;
        for (let j = 0; j < edges.length; j++) if (meet(holes[i], edges[j])) { found = j; holes.splice(i, 1); break; }
        if (found >= 0) break;
      }`,
    "a class name is added to": js`
      const suites = document.getElementsByClassName("suite");
      for (let i = 0; i < suites.length; i++) suites[i].className += " hidden";`,
    "a tree of the file's own, with the DOM's names": js`
      class Part {
        removeChild(child) { this.children.unlink(child); }
        empty() { this.children.forEach((child) => child.parent.removeChild(child)); }
      }`,
    "a built-in's name that the file also defines": rb`
      class Client
        def keys(*names) = send_all(*names)
        def prefix(key) = key.keys
        def send_all(*args)
          args.shift
          args.each { |arg| prefix(arg) }
        end
      end`,
    "a type and a function of one name": ts`
      import { Time } from "./units";
      export function Time(value: Time) { return value; }`,
  });
  marked("skipped", {
    "the searched class is cut out of the name": js`
      const marked = document.getElementsByClassName("on");
      for (const each of marked) each.className = each.className.replace(" on", ""); // <- warning`,
    "a rest parameter": rb`
      def run(*args)
        args.each { |arg| args.delete(arg) if arg.empty? } # <- warning
      end`,
  });
});

describe("a skip that the code may mean", () => {
  marked("skipped", {
    "it jumps on by itself after an insertion": js`
      for (let i = 1; i < diffs.length; i++) {
        if (diffs[i].isInsert) { diffs.splice(i, 0, equal()); i += 2; } // <- information
      }`,
    "the next element was part of the match": js`
      for (let i = 1; i < diffs.length - 1; i++) {
        if (diffs[i].isEdit && diffs[i + 1].isEqual) diffs.splice(i - 1, 1); // <- information
      }`,
  });
});

describe("batches of a collection of no known kind", () => {
  marked("skipped", {
    "may be of a Hash": rb`
      pending.each_slice(100) { |batch| find(batch).each { |row| pending.delete(key_of(row)) } } # <- information`,
  });
});

describe("a helper's removal", () => {
  marked("skipped", {
    "that the loop asks about before it steps": js`
      const filter = (node) => { if (node.isBanned) list.splice(list.indexOf(node), 1); }; // <- information
      for (let i = 0; i < list.length; ) { const node = list[i]; filter(node); if (isListed(node)) i++; }`,
  });
  quiet({
    "from a storage whose keys are walked": js`
      for (const key in localStorage) localStorage.removeItem(key);`,
    "is none where elements go into another document": js`
      const styles = editor.getElementsByTagName("style");
      for (let i = 0; i < styles.length; i++) popup.head.appendChild(popup.createElement("style"));`,
  });
});

describe("listeners that may unsubscribe", () => {
  marked("skipped", {
    "the remover replaces the list only in its other arm": js`
      class Bell {
        ring(name) { for (const listener of this.lists[name]) listener(); }
        off(name, listener) {
          const list = this.lists[name];
          if (!listener) this.lists[name] = [];
          else list.splice(list.indexOf(listener), 1); // <- information
        }
      }`,
    "each is kept in a record and removed by its id": js`
      class Clock {
        every(action) { this.jobs.push({ id: ++this.count, action }); }
        tick() { for (const job of this.jobs) job.action(); }
        cancel(id) { this.jobs.splice(this.jobs.findIndex((job) => job.id === id), 1); } // <- information
      }`,
    "a helper is handed the list": rb`
      class Bell
        def off(listener) = @lists.each_value { |list| list.delete(listener) } # <- information
        def ring(name) = tell(@lists[name])
        def tell(listeners) = listeners.each { |listener| listener.call }
      end`,
  });
  quiet({
    "a helper is handed a copy": rb`
      class Bell
        def off(listener) = @listeners.delete(listener)
        def ring = tell(@listeners.dup)
        def tell(listeners) = listeners.each { |listener| listener.call }
      end`,
    "a helper only calls a method of each element": rb`
      class Stage
        def remove(actor) = @actors.delete(actor)
        def draw = paint(@actors)
        def paint(things) = things.each { |thing| thing.render }
      end`,
  });
});

describe("an element that leaves a list of the same name", () => {
  marked("skipped", {
    "its owner is a variable of the file": js`
      let pond;
      class Fish {
        constructor(home) { pond = home; }
        die() { pond.fish.splice(pond.fish.indexOf(this), 1); } // <- information
      }
      class Pond {
        drain() { this.fish.forEach((one) => one.die()); }
      }`,
  });
  quiet({
    "the loop names the other owner": js`
      class Fish {
        leave(pond) { pond.fish.splice(pond.fish.indexOf(this), 1); }
      }
      class Pond {
        takeFrom(other) { this.fish.forEach((one) => one.leave(other)); }
      }`,
  });
});

describe("a helper that is named after one of the DOM's searches", () => {
  quiet({
    "takes the element to search in": js`
      const found = dom.getElementsByTagName(page, "script");
      for (let i = 0; i < found.length; i++) found[i].parentNode.removeChild(found[i]);`,
  });
});

describe("a stretch of elements that is replaced", () => {
  marked("revisited", {
    "an inner loop removes them": rb`
      at = 0
      while at < commands.length
        if commands[at].script?
          commands[at].lines.times { commands.delete_at(at) }
          commands.insert(at, Heal.new) # <- information
        end
        at += 1
      end`,
  });
});

test("a removal that upsets its own loop is reported for the emitter's loop too", async () => {
  const found = await check(js`
    class Bell {
      ring() { for (const listener of this.listeners) listener(); }
      off(listener) { this.listeners.forEach((one, at) => one === listener && this.listeners.splice(at, 1)); }
    }`);
  expect(found.map(({ severity, loop }) => [severity, loop.line])).toEqual([
    ["warning", 3],
    ["information", 2],
  ]);
});

describe("removals that leave the cursor in step", () => {
  quiet({
    "a whole stride goes, ahead of the cursor": js`
      for (let i = 0; i < parts.length; i += 2) {
        if (isPhrase(parts[i], parts[i + 2])) parts.splice(i + 1, 2);
      }`,
    "no element follows": js`
      for (let i = 0, count = seats.length; i < count; i++) {
        if (seats[i + 1]) seats[i] = seats[i + 1];
        else seats.splice(i, 1);
      }`,
  });
});

describe("moves that may be meant", () => {
  marked("skipped", {
    "each round turns the list by one": js`
      pairs.forEach((pair) => {
        log(pair);
        pairs.push(parse(pairs[0]));
        pairs.shift(); // <- information
      });`,
  });
  marked("revisited", {
    "other rounds move the cursor freely": js`
      for (let i = 0; i < spans.length; i++) {
        if (spans[i].isBroken) i = startOfLine(i);
        else if (spans[i].isTooLow) spans.splice(i, 0, lineBreak()); // <- information
      }`,
  });
});
