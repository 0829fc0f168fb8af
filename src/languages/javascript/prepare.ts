import type { Language } from "../language";

export const prepare: Language["prepare"] = (loop, list, preparation) => {
  const change =
    "rotateBy" in preparation
      ? `${list}.push(...${list}.splice(0, ${preparation.rotateBy}))`
      : "isReversed" in preparation
        ? `${list}.reverse()`
        : `${list}.${preparation.nothingAt === "end" ? "push" : "unshift"}(undefined)`;
  const isStatement = /^(for|while|do)\b/.test(loop);
  // A call, because a line that starts with a bracket would join the one before it.
  return isStatement ? [`{ ${change}; `, " }"] : [`Array.of(${change}, `, ")[1]"];
};
