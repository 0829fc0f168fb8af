import { describe } from "vitest";
import { js, marked, quiet, rb } from "./snippets";

describe("an element used as an index", () => {
  marked("value-as-index", {
    "names looked up by themselves": js`
      const names = ["ann", "bo"];
      for (const name of names) greet(names[name]); // <- warning`,
    "a splice at the element": js`
      sizes.forEach((size) => size < 0 && sizes.splice(size, 1)); // <- warning`,
    "elements of unknown range": js`
      export function total(prices) {
        let sum = 0;
        for (const price of prices) sum += prices[price]; // <- information
        return sum;
      }`,
    "an array that is its own lookup table": js`
      const names = ["ann", "bo"];
      names.forEach((name) => { names[name] = true; }); // <- information`,
    "one diagnostic, however many loops the walker has": js`
      function each(list, visit) {
        if (list.isSparse) for (const key in list) visit(list[key]);
        else for (const item of list) visit(item);
      }
      const sizes = [10, 20];
      each(sizes, (size) => sizes.splice(size, 1)); // <- warning`,
    "a removal at the element": rb`
      sizes.each { |size| sizes.delete_at(size) if size.odd? } # <- warning`,
    "an assignment at the element": rb`
      sizes = [10, 20]
      sizes.each { |size| sizes[size] = size * 2 } # <- warning`,
  });
});

describe("elements that are indices", () => {
  quiet({
    "a permutation": js`
      const order = [2, 0, 1];
      const twice = order.map((to) => order[to]);`,
    keys: js`
      for (const key in prices) show(prices[key]);
      for (const key of Object.keys(prices)) show(prices[key]);
      for (const at of order) show(names[at]);`,
    keys: rb`
      prices.each_key { |name| puts prices[name] }
      prices.keys.each { |name| puts prices[name] }
      names.each_index { |at| puts names[at] }`,
  });
});
