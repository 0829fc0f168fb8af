// Loops that a run on generated inputs gets through without a finding, and that must not get a tick.
import { expect, test } from "vitest";
import { plainText } from "../../../src/trace/view";
import { inspectText } from "../../support/inspect";

async function verdictOn(dialect, text) {
  const line = text.split("\n").findIndex((one) => one.endsWith(" <-")) + 1;
  const { verdict } = (await inspectText(text, { dialect, line })).report;
  return `${verdict.conclusion}: ${plainText(verdict.headline)}`;
}

test.each([
  {
    name: "an unknown method of the owner is told which element",
    dialect: "js",
    text: `export function clear() {
      this.nodes.forEach((node) => this.detach(node)); // <-
    }`,
    says: "inconclusive: Not tested: whether this.detach(node) on line 2 changes the collection",
  },
  {
    name: "a method that the class defines at run time",
    dialect: "rb",
    text: `class Shelf
      %i[discard].each { |name| define_method(name) { |x| instance_variable_get(:@xs).delete(x) } }
      def initialize = @xs = []
      def clear
        @xs.each { |x| discard(x) } # <-
      end
    end`,
    says: "inconclusive: Not tested: whether discard(x) on line 5",
  },
  {
    name: "unknown code is handed a block that removes",
    dialect: "rb",
    text: `def sweep(xs)
      xs.each { |x| audited(x) { xs.delete(x) } } # <-
    end`,
    says: "inconclusive: Not tested: whether audited(x)",
  },
  {
    name: "unknown code hands out the list",
    dialect: "rb",
    text: `def close(firm, market)
      firm.shares_of(market).each { |share| market.absorb(share) } # <-
    end`,
    says: "inconclusive: Not tested: whether market.absorb(share)",
  },
  {
    name: "an element of unknown class removes itself",
    dialect: "js",
    text: `export class Project {
      layers = [];
      remove() { this.isGone = true; }
      clear() {
        for (const layer of this.layers) layer.remove(); // <-
      }
    }`,
    says: "inconclusive: Not tested: whether layer.remove()",
  },
  {
    name: "the loop removes some elements rightly, and a listener removes another",
    dialect: "js",
    text: `export class Signal {
      slots = [];
      off(handler) {
        if (handler) this.slots.splice(this.slots.findIndex((slot) => slot.handler === handler), 1);
      }
      fire() {
        for (let i = 0; i < this.slots.length; i++) { // <-
          const slot = this.slots[i];
          if (slot.isOnce) this.slots.splice(i--, 1);
          slot.handler();
        }
      }
    }`,
    says: "possible: If ",
  },
  {
    name: "the owner is given a key",
    dialect: "rb",
    text: `def finish(response)
      response.headers.each_pair { |name, value| response[name] = value.to_s } # <-
    end`,
    says: "inconclusive: Not tested: whether response[name] =",
  },
  {
    name: "the change never runs",
    dialect: "js",
    text: `export function trim(jobs) {
      for (const job of jobs) if (jobs.length > 5000) jobs.splice(jobs.indexOf(job), 1); // <-
    }`,
    says: /^inconclusive: Not tested: .* never ran$/,
  },
  {
    name: "an element leaves a list of the same name, through another variable",
    dialect: "js",
    text: `let game;
    export function join(given) { game = given; }
    class Snake { die() { game.snakes.splice(game.snakes.indexOf(this), 1); } }
    export class Game {
      snakes = [];
      add() { this.snakes.push(new Snake()); }
      end() {
        this.snakes.forEach((snake) => snake.die()); // <-
      }
    }`,
    says: "possible: If the other snakes is the collection that the loop walks",
  },
  {
    name: "a helper is handed the owner's listeners",
    dialect: "rb",
    text: `class Bus
      def initialize = @topics = {}
      def off(listener) = @topics.each_value { |listeners| listeners.delete(listener) }
      def emit(topic) = tell(@topics[topic])
      def tell(listeners)
        listeners.each { |listener| listener.call } # <-
      end
    end`,
    says: "possible: If a callback calls off",
  },
  {
    name: "the owner passes a call on under the same name",
    dialect: "rb",
    text: `class Channel
      def initialize = @members = Set.new
      def join(member) = @members.add(member)
      def notify(text)
        @members.each { |member| member.notify(text) } # <-
      end
    end`,
    says: "possible: If notify calls join, Ruby refused",
  },
])("$name", async ({ dialect, text, says }) => {
  expect(await verdictOn(dialect, text)).toMatch(says);
});

test("an inherited method cannot reach a field of the subclass", async () => {
  const text = `import { Emitter } from "events-of-a-package";
    export class Cart extends Emitter {
      items = [];
      announce() {
        for (const item of this.items) this.publish(item); // <-
      }
    }`;
  expect(await verdictOn("js", text)).toMatch(/^clean/);
});
