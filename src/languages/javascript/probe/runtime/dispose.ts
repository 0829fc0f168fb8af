// A bundle of its own, loaded only for programs that have `using` or name one of these.
import "core-js/modules/es.symbol.dispose";
import "core-js/modules/es.symbol.async-dispose";
import "core-js/modules/es.suppressed-error.constructor";
import "core-js/modules/es.disposable-stack.constructor";
import "core-js/modules/es.async-disposable-stack.constructor";
import "core-js/modules/es.iterator.dispose";

type Method = (this: unknown) => unknown;
type Resource = Record<symbol, Method | undefined> | null | undefined;
declare const SuppressedError: new (error: unknown, suppressed: unknown, message: string) => Error;

const { dispose, asyncDispose } = Symbol as unknown as { dispose: symbol; asyncDispose: symbol };

/** The resources of one scope that has `using`: see instrument/using.ts. */
class Scope {
  /** Set for a run with inputs, whose stand-ins and generated objects have no method to dispose. */
  static isLenient = false;
  private top: { release(): unknown; isAsync: boolean; below: Scope["top"] } | undefined;
  private failure: { error: unknown } | undefined;

  use(resource: Resource): Resource {
    return resource == null ? resource : this.add(resource, resource[dispose], false);
  }

  useAsync(resource: Resource): Resource {
    return resource == null
      ? resource
      : this.add(resource, resource[asyncDispose] ?? resource[dispose], true);
  }

  fail(error: unknown): void {
    const message = "An error was suppressed during disposal.";
    const { failure } = this;
    this.failure = { error: failure ? new SuppressedError(error, failure.error, message) : error };
  }

  dispose(): void {
    for (let entry = this.top; entry; entry = entry.below) {
      try {
        entry.release();
      } catch (error) {
        this.fail(error);
      }
    }
    if (this.failure) throw this.failure.error;
  }

  async disposeAsync(): Promise<void> {
    for (let entry = this.top; entry; entry = entry.below) {
      try {
        const result = entry.release();
        if (entry.isAsync) await result;
      } catch (error) {
        this.fail(error);
      }
    }
    if (this.failure) throw this.failure.error;
  }

  private add(resource: Resource, method: Method | undefined, isAsync: boolean): Resource {
    if (Scope.isLenient && typeof method !== "function") return resource;
    if (Object(resource) !== resource || typeof method !== "function")
      throw new TypeError("The value of a `using` declaration has no method to dispose of it");
    this.top = { release: () => method.call(resource), isAsync, below: this.top };
    return resource;
  }
}

Object.defineProperty(globalThis, "__iiDisposableStack", { value: Scope });
