import { names } from "../../ir/methods";

const PURE = names(
  "Array BasicObject Class Comparable Complex Data Encoding Enumerable Enumerator FalseClass Fiber",
  "Float Hash Integer Marshal MatchData Math Method Module Mutex NilClass Numeric Object Proc",
  "Queue Random Range Rational Regexp Set String Struct Symbol Thread Time TrueClass",
  "ConditionVariable SizedQueue UnboundMethod Binding STDOUT STDERR",
);

/** Ruby has these, but what they give depends on the world outside. */
const WORLDLY = names(
  "ARGF ARGV Dir ENV File FileTest GC IO Kernel ObjectSpace Process RbConfig RubyVM STDIN Signal",
  "ThreadGroup TracePoint Warning Ractor Refinement UnicodeNormalize TOPLEVEL_BINDING DATA",
);

const ERRORS = names(
  "ArgumentError ClosedQueueError EOFError EncodingError Errno Exception FiberError FrozenError",
  "FloatDomainError IOError IndexError Interrupt KeyError LoadError LocalJumpError NameError",
  "NoMatchingPatternError NoMatchingPatternKeyError NoMemoryError NoMethodError RangeError",
  "NotImplementedError RegexpError RuntimeError ScriptError SecurityError SignalException",
  "StandardError StopIteration SyntaxError SystemCallError SystemExit SystemStackError",
  "ThreadError TypeError UncaughtThrowError ZeroDivisionError",
);

/** The parts of the standard library that touch nothing outside, by the constant they define. */
export const FEATURE_BY_CONSTANT: ReadonlyMap<string, string> = new Map([
  ...[
    ...names(
      "Base64 CGI Date Digest ERB Forwardable JSON Monitor Pathname SecureRandom",
      "Shellwords Singleton StringIO TSort URI YAML",
    ),
  ].map((name) => [name, name.toLowerCase()] as const),
  ["DateTime", "date"],
  ["MonitorMixin", "monitor"],
  ["Observable", "observer"],
  ["OpenStruct", "ostruct"],
  ["SimpleDelegator", "delegate"],
  ["StringScanner", "strscan"],
]);

/** Whether generated runs use the real thing. */
export function isPureConstant(name: string): boolean {
  return PURE.has(name) || ERRORS.has(name) || FEATURE_BY_CONSTANT.has(name) || /^RUBY_/.test(name);
}

/** Whether a program has it without a `require`. */
export function isCoreConstant(name: string): boolean {
  return WORLDLY.has(name) || (isPureConstant(name) && !FEATURE_BY_CONSTANT.has(name));
}
