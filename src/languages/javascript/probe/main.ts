// The entry of the bundle that runs inside QuickJS ahead of the user's code.
import { wrapArrayMutators } from "./array-changes";
import { wrapArrayReads } from "./array-reads";
import type { Guest, Host } from "./bridge";
import { wrapCallbackMethods } from "./callbacks";
import { connect, flush } from "./channel";
import { defineHidden, hideProbesFromToString } from "./disguise";
import { hooks } from "./hooks";
import { wrapIteratorFactories } from "./iterators";
import { wrapMapAndSet } from "./keyed";
import { wrapOtherMutators, wrapReflectiveWrites } from "./reflective-writes";
import { installConsole } from "./runtime/console";
import { installEnvironment, provideCommonJs } from "./runtime/environment";
import { describeError } from "./runtime/errors";
import { installIntl } from "./runtime/intl";
import { throwUnhandled, watchRejections } from "./runtime/rejections";
import { connectServices } from "./runtime/services";
import { runTicks } from "./runtime/ticks";
import { installTimers, runTimer } from "./runtime/timers";
import { wrapSearchParams } from "./search-params";
import { wrapArrayFrom } from "./sharing";
import { silentSupportApi, supportApi } from "./support-api";
import { showFirstChanges, untraced } from "./tracking";

function installProbe(): void {
  if ("URLSearchParams" in globalThis) wrapSearchParams();
  for (const [name, value] of Object.entries(hooks))
    Object.defineProperty(globalThis, name, { value });
  defineHidden(globalThis, "__ii", supportApi);
  wrapArrayReads();
  wrapArrayFrom();
  wrapCallbackMethods();
  wrapArrayMutators();
  wrapMapAndSet();
  wrapReflectiveWrites();
  wrapOtherMutators();
  wrapIteratorFactories(Array.prototype, "values");
}

/** Held back so that a program that has used up the memory still gets its last events out. */
const spareMemory: { bytes: ArrayBuffer | null } = { bytes: new ArrayBuffer(1 << 20) };

function end(): void {
  spareMemory.bytes = null;
  flush();
}

function start(host: Host): Guest {
  connect(host);
  hideProbesFromToString();
  installEnvironment();
  installConsole(host);
  installIntl(host);
  installTimers();
  connectServices(host);
  watchRejections(host);
  defineHidden(globalThis, "__ii", silentSupportApi);
  return {
    // The probe's own set-up uses the methods that it has already wrapped.
    installProbe: () => untraced(installProbe),

    begin: showFirstChanges,
    provideCommonJs,
    runTicks,
    runTimer,
    throwUnhandled,
    describeError,
    end,
  };
}

// The engine picks it up from here, and clears the variable.
__iiHeld = start;
