import type { Language } from "../language";

export const prepare: Language["prepare"] = (_loop, list, preparation) => {
  const change =
    "rotateBy" in preparation
      ? `rotate!(${preparation.rotateBy})`
      : "isReversed" in preparation
        ? "reverse!"
        : `${preparation.nothingAt === "end" ? "push" : "unshift"}(nil)`;
  return [`(${list}.${change}; `, ")"];
};
