// One function, class or file, with all that is known of it so far.

import type { Node } from "../../compiler/compiler.js";
import { newObject, ObjectTable } from "../heap/objects.js";
import { STAGE, type Stage } from "../heap/owners.js";
import { type HeapObject } from "../heap/values.js";
import { VariableNames } from "../heap/variable-names.js";
import { EMPTY_SUMMARY, type Leak, type Summary } from "../interpreter/effects.js";
import type { Note, Sighting } from "../interpreter/frame.js";
import type { Callee, Workspace } from "../interpreter/surroundings.js";

/** Where units wait to be analysed, and what they have all cost. */
export interface WaitingRoom {
  add(unit: Unit): void;
  readonly readers: Set<Unit>;
  readonly affordsExactness: boolean;
  stepCount: number;
  exactStepCount: number;
}

export class Unit implements Callee {
  readonly variableNames = new VariableNames();
  table = new ObjectTable(this);
  workspace: Workspace;
  summary: Summary = EMPTY_SUMMARY;
  leaks: readonly Leak[] = [];
  notes: readonly Note[] = [];
  /** What its analysis crashed with. */
  crash: Error | undefined;

  /** Those who have used its summary, each with the count of their own analyses at that time. */
  readonly users = new Map<Unit, number>();
  isOutOfDate = true;
  /** Whether a change in its summary concerns its users. One that a new input causes concerns only who brought that. */
  mustTellUsers = false;
  isRunning = false;
  isVital = false;
  servesScope = false;
  stage: Stage = STAGE.exact;
  /** Whether something changed since its last analysis began. */
  hasNews = false;
  runCount = 0;
  stepCount = 0;
  /** What it had spent when it last started again. */
  stepsBefore = 0;
  /** Kept between analyses once there have been many, so that the summary can only grow. */
  sightings: Map<string, Sighting> | undefined;

  constructor(
    readonly node: Node,
    readonly waitingRoom: WaitingRoom,
    /** Set where the unit is not the function itself, but a call of it from code that is not followed. */
    readonly receivers?: Set<HeapObject>,
  ) {
    this.workspace = this.newWorkspace();
  }

  get inputs(): HeapObject {
    return this.workspace.inputs;
  }

  get asked(): HeapObject {
    return this.workspace.asked;
  }

  private newWorkspace(): Workspace {
    const inputs = Object.assign(newObject("input", this), { isSingle: true });
    const fn = this.receivers ? undefined : this.node;
    const { variableNames } = this;
    return {
      fn,
      inputs,
      variableNames,
      asked: newObject("unseen", this),
      requests: new Map(),
      variableSlots: new Map(),
    };
  }

  /** The stage at which it can try again, once its budget has run out. */
  get nextStage(): Stage | undefined {
    if (!this.workspace.isRecursive) return this.stage === STAGE.exact ? STAGE.rough : undefined;
    if (this.stage === STAGE.exact && !this.inputs.traits.input?.mayCarry) return STAGE.rough;
    if (this.stage < STAGE.folded) return STAGE.folded;
    return this.stage === STAGE.folded ? STAGE.flat : undefined;
  }

  /** Picks the stage before an analysis. */
  chooseStage(): void {
    if (!this.isVital && (this.servesScope || this.inputs.traits.input?.mayCarry)) {
      this.isVital = true;
      // What was given up for the sake of holders must not weaken a scope's proof.
      if (this.stage !== STAGE.exact) this.startAgain(STAGE.exact);
    }
    if (!this.isVital && !this.stepCount && !this.waitingRoom.affordsExactness) this.stage = STAGE.rough;
  }

  spend(steps: number): void {
    this.stepCount += steps;
    this.waitingRoom.stepCount += steps;
    if (this.stage === STAGE.exact && !this.isVital) this.waitingRoom.exactStepCount += steps;
  }

  /** Starts again without all that its searches have piled up. Its callers have to bring their values again. */
  startAgain(stage: Stage): void {
    this.stage = stage;
    this.table = new ObjectTable(this);
    this.workspace = this.newWorkspace();
    this.summary = EMPTY_SUMMARY;
    this.sightings = undefined;
    this.runCount = 0;
    this.stepsBefore = this.stepCount;
    for (const user of this.users.keys()) if (user !== this) user.noticeChange();
  }

  lookAgain(): void {
    if (!this.isOutOfDate && !this.isRunning) this.waitingRoom.add(this);
    this.isOutOfDate = true;
  }

  noticeWrite(): void {
    this.waitingRoom.readers.add(this);
  }

  /** One that is running waits its turn, as more changes may be on their way. */
  noticeChange(): void {
    this.mustTellUsers = true;
    this.hasNews = true;
    this.isOutOfDate ||= !this.isRunning;
    this.waitingRoom.add(this);
  }
}
