// Vue's and Svelte's state as plain values. The real ones wrap a list in a proxy, which would hide
// it from the probe. A loop does the same to a list either way.
import type { SVELTE_RUNES, VUE_FUNCTIONS } from "../catalog";
import type { Callable } from "../probe";

class Ref {
  constructor(public value: unknown) {}
}

class ComputedRef {
  readonly #get: Callable;
  readonly #set: Callable | undefined;

  constructor(source: Callable | { get: Callable; set: Callable }) {
    this.#get = typeof source === "function" ? source : source.get;
    this.#set = typeof source === "function" ? undefined : source.set;
  }

  get value(): unknown {
    return this.#get();
  }

  set value(value: unknown) {
    this.#set?.(value);
  }
}

const itself = (value: unknown) => value;
const isRef = (value: unknown) => value instanceof Ref || value instanceof ComputedRef;
const ref = (value: unknown) => (isRef(value) ? value : new Ref(value));
const later = (callback?: Callable) => Promise.resolve().then(() => callback?.());

export const vue: Record<(typeof VUE_FUNCTIONS)[number], unknown> = {
  ref,
  shallowRef: ref,
  reactive: itself,
  shallowReactive: itself,
  readonly: itself,
  markRaw: itself,
  toRaw: itself,
  defineComponent: itself,
  computed: (source: Callable) => new ComputedRef(source),
  unref: (value: unknown) => (isRef(value) ? value.value : value),
  onMounted: (callback: Callable) => void later(callback),
  nextTick: later,
};

export const runes: Record<(typeof SVELTE_RUNES)[number], unknown> = {
  $state: Object.assign((value: unknown) => value, {
    raw: itself,
    snapshot: (value: unknown) => JSON.parse(JSON.stringify(value)) as unknown,
  }),
  $derived: Object.assign((value: unknown) => value, { by: (derive: Callable) => derive() }),
};
