import type { TextEdit } from "../source/file";
import type { Finding, FindingKind } from "../trace/finding";
import { clip, counted } from "../trace/narration/words";
import {
  behaveAlike,
  type Behaviour,
  behaviourOf,
  type Bench,
  errorOf,
  isAbout,
} from "./behaviour";
import { firstNote } from "./notes";
import type { Reading, Repair, Rewrite } from "./repair";
import { findTrials, type Subject, type Trial, TRIAL_LIMITS } from "./trials";

const LONGEST_RESULT = 60;
/** What the re-runs showed, where they counted no visits. */
const OUTCOMES: Partial<Record<FindingKind, string>> = {
  aliased: "each slot has its own object",
  "past-end": "reads nothing past the end",
  endless: "ends",
  "stale-index": "each index hits its own element",
};

export type Judgement =
  | {
      readonly status: "verified" | "unverified";
      readonly evidence: string;
      /** Set where the fault is only possible. */
      readonly caution: string | null;
    }
  | { readonly status: "failed"; readonly reason: string };

type Proposal = Omit<Rewrite, "title"> & { readonly reading: Reading };

/** What a trial's loop does when each element is visited once. */
interface Expectation {
  readonly trial: Trial;
  readonly behaviour: Behaviour;
  /** The outcome depends on whether elements added on the way are visited too. */
  readonly isAmbiguous: boolean;
}

interface References {
  readonly expectations: readonly Expectation[];
  /** Trials on which the reference raised. They prove nothing, but a fix must not make them raise. */
  readonly raising: readonly Trial[];
}

/**
 * Tests a fix by running it beside a reference: the loop's own body, driven by a cursor that
 * follows the elements wherever the body moves them. On every trial the two must print the same,
 * call the same stand-ins in the same order, end alike and leave the same values. The fix must also
 * have no finding that the reference lacks. Agreement means nothing on inputs where the original
 * code is right too, so at least one trial has to show the fault.
 */
export class Verifier {
  private trials: Promise<Trial[]> | undefined;
  private hasRealTrial = false;
  private readonly references = new Map<string, Promise<References>>();
  private readonly asWritten = new Map<Trial, Promise<Behaviour | null>>();

  constructor(
    private readonly subject: Subject,
    private readonly repair: Repair,
  ) {}

  async judge(proposal: Proposal): Promise<Judgement> {
    const edits = proposal.inPlace ?? proposal.edits;
    const { expectations, raising } = await this.referencesFor(proposal);
    if (expectations.some(({ isAmbiguous }) => isAmbiguous)) {
      return failed("the loop may or may not be meant to visit what it adds");
    }
    for (const expectation of expectations) {
      const reason = await this.faultIn(edits, expectation);
      if (reason) return failed(reason);
    }
    for (const trial of raising) {
      const [before, after] = [await this.runAsWritten(trial), await this.watch(trial, edits)];
      const error = after && errorOf(after);
      if (error && before?.ending.outcome === "finished") return failed(`it raises ${error}`);
    }
    if (expectations.length === 0) {
      const isReached = (await this.trials!).some((trial) => trial.reachesLoop);
      return unverified(
        isReached
          ? "no run of it ends soon enough and without an error"
          : "no input was found that reaches it",
      );
    }
    const witness = await this.findWitness(expectations);
    if (!witness) return unverified("no input was found that shows the fault");
    const library = witness.trial.standIns.find((name) => this.repair.libraries?.includes(name));
    if (library) return unverified(`the result rests on a stand-in for ${library}`);
    const evidence = evidenceOf(this.subject, witness.behaviour, expectations.length);
    return { status: "verified", evidence, caution: this.cautionFor(witness.trial) };
  }

  private async faultIn(edits: readonly TextEdit[], { trial, behaviour: expected }: Expectation) {
    const actual = await this.watch(trial, edits);
    if (!actual) return "it changes code that did not run";
    if (!behaveAlike(actual, expected))
      return "it does not do what visiting each element once does";
    // The harness can hide a finding, so the text that the user would get is run bare as well.
    const bare = trial.showsFault
      ? await behaviourOf(this.benchFor(trial), trial.snippet, edits)
      : null;
    const { diagnostic } = this.subject;
    const others = new Set(expected.faults.filter((each) => !isAbout(diagnostic, each)).map(keyOf));
    const fault = [...actual.faults, ...(bare?.faults ?? [])].find(
      (each) => !others.has(keyOf(each)),
    );
    return fault ? `its run has the finding ${fault.kind}` : null;
  }

  private referencesFor({ reading, premise = [] }: Proposal): Promise<References> {
    const key = JSON.stringify([reading, premise]);
    if (!this.references.has(key)) this.references.set(key, this.runReferences(reading, premise));
    return this.references.get(key)!;
  }

  private async runReferences(reading: Reading, premise: readonly TextEdit[]): Promise<References> {
    const { harness, passesOverAdded } = this.repair;
    // A loop that is only slow is its own reference.
    const isRight = this.subject.diagnostic.rule === "quadratic";
    const reference = (visitsAdded: boolean) =>
      isRight ? [] : [...harness.reference(reading, visitsAdded), ...premise];
    const expectations: Expectation[] = [];
    const raising: Trial[] = [];
    for (const trial of await (this.trials ??= findTrials(this.subject, this.repair))) {
      this.hasRealTrial ||= trial.isReal;
      const behaviour = await this.watch(trial, reference(false));
      if (!behaviour || firstNote(behaviour.output, "unusable") !== null) continue;
      if (!(await this.isSound(trial, behaviour))) {
        if (errorOf(behaviour) && !trial.variation) raising.push(trial);
        continue;
      }
      const adds = firstNote(behaviour.output, "added") !== null && !passesOverAdded;
      const asWorklist = adds ? await this.watch(trial, reference(true)) : null;
      const isAmbiguous = asWorklist !== null && !behaveAlike(asWorklist, behaviour);
      expectations.push({ trial, behaviour, isAmbiguous });
      if (isAmbiguous) break;
    }
    return { expectations, raising };
  }

  /**
   * Whether the reference's run can be compared against. If it threw, that must be after the loop,
   * with an error that the original code throws too.
   */
  private async isSound(trial: Trial, reference: Behaviour): Promise<boolean> {
    const { ending, output } = reference;
    if (firstNote(output, "state") === null) return false;
    if (ending.outcome !== "threw") return ending.outcome === "finished";
    if (trial.variation || firstNote(output, "raised") !== null) return false;
    const asWritten = await this.runAsWritten(trial);
    return asWritten !== null && errorOf(asWritten) === errorOf(reference);
  }

  /** The trial that shows the fault, preferring one that needs no assumption. */
  private async findWitness(expectations: readonly Expectation[]) {
    const rank = ({ trial }: Expectation) =>
      4 * Number(this.cautionFor(trial) !== null) + Number(!trial.showsFault);
    for (const expectation of expectations.toSorted((a, b) => rank(a) - rank(b))) {
      if (await this.showsFault(expectation)) return expectation;
    }
    return undefined;
  }

  private async showsFault({ trial, behaviour }: Expectation): Promise<boolean> {
    const { diagnostic } = this.subject;
    if (diagnostic.rule === "quadratic" || trial.showsFault) return true;
    const asWritten = await this.runAsWritten(trial);
    if (asWritten?.faults.some((each) => isAbout(diagnostic, each))) return true;
    // Differing from the reference counts as showing the fault only if a rule also warns.
    const isSure = diagnostic.severity === "warning";
    return isSure && !!asWritten && !trial.variation && !behaveAlike(asWritten, behaviour);
  }

  private cautionFor({ supposition, isReal, variation }: Trial): string | null {
    const { rule, severity } = this.subject.diagnostic;
    if (rule === "quadratic") return null;
    if (supposition) return `the loop is at fault only if ${supposition}`;
    if (isReal && !variation) return null;
    // A loop at the top of a script never gets other data than the script's.
    if (this.repair.isAtTop && this.hasRealTrial)
      return "the file's own data does not show the fault";
    return severity === "warning" ? null : "only generated inputs show the fault";
  }

  private runAsWritten(trial: Trial): Promise<Behaviour | null> {
    if (!this.asWritten.has(trial)) this.asWritten.set(trial, this.watch(trial, []));
    return this.asWritten.get(trial)!;
  }

  private benchFor({ file }: Trial): Bench {
    return { ...this.subject, file, limits: TRIAL_LIMITS };
  }

  private watch(trial: Trial, edits: readonly TextEdit[]) {
    const { snippet, variation } = trial;
    const { harness } = this.repair;
    const { before, after } = harness.watch(variation);
    const equipped = { ...snippet, support: [...snippet.support, harness.asset] };
    return behaviourOf(this.benchFor(trial), equipped, [...before, ...edits, ...after]);
  }
}

const failed = (reason: string): Judgement => ({ status: "failed", reason });
const unverified = (reason: string): Judgement => ({
  status: "unverified",
  evidence: `not verified: ${reason}`,
  caution: null,
});

function keyOf({ kind, loop, change }: Finding): string {
  const place = kind === "aliased" ? change : (loop ?? change);
  return `${kind} ${place?.path} ${place?.start}`;
}

function evidenceOf({ diagnostic }: Subject, { output }: Behaviour, inputs: number): string {
  const [visits, left] = [firstNote(output, "visits"), firstNote(output, "leaves")];
  const facts = [visits && `visits all ${visits}`, left && `leaves ${clip(left, LONGEST_RESULT)}`];
  const told =
    visits || diagnostic.rule === "quadratic"
      ? facts
      : [OUTCOMES[diagnostic.rule] ?? "visits each element once", facts[1]];
  return `re-ran on ${counted(inputs, "input")}: ${told.filter(Boolean).join(", ") || "does the same"}`;
}
