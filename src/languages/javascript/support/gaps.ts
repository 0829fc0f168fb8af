import { GAP_MARK, MODEL_MARK } from "../../../trace/events";
import { probe } from "./probe";

/** The program used something that a model lacks, so the run proves nothing. */
export function reportGap(member: string): void {
  probe.standIn(member + GAP_MARK);
}

/** The program used something that the run answers in its own way, which the verdict then says. */
export function reportModel(member: string, how: string): void {
  probe.standIn(`${member}${MODEL_MARK} ${how}`);
}
