import type { Cuts } from '../../protocol/conversation/messages.js';
import { organLength, type Organs, STEM } from '../../protocol/geometry/organs.js';
import {
  inverse,
  NO_TURN,
  product,
  quaternionAt,
  setQuaternion,
} from '../../protocol/geometry/quaternion.js';
import { add, distance, type Vector } from '../../protocol/geometry/vector.js';
import { Anatomy } from './anatomy.js';
import { type FirstPose, takeFirstPose } from './first-pose.js';
import { type BodyMemory, memoryOf } from './memory.js';
import { rowOf } from './statics/matrix.js';
import { Member } from './statics/member.js';
import { Part, type Skeleton } from './statics/skeleton.js';
import { firstToBreak, stressesOf } from './stress.js';

/** One plant's body in one step. */
export class Body {
  anatomy!: Anatomy;
  member!: Member;
  first!: FirstPose;
  /** For each link, as last worked out. */
  stress: Float64Array = new Float64Array();
  isSettled = true;
  /** The stems that have broken, and all organs that fell with them. */
  readonly broken: number[] = [];
  readonly isGone: Uint8Array;

  constructor(
    readonly plant: number,
    readonly origin: Vector,
    readonly organs: Organs,
    public memory: BodyMemory | undefined,
  ) {
    this.isGone = new Uint8Array(organs.kind.length);
  }

  get skeleton(): Skeleton {
    return this.anatomy.skeleton;
  }

  /** Makes its skeleton anew, where it last stood. */
  assemble(hasAged: boolean): void {
    let forks: Set<number> | undefined;
    const hadFork = (serial: number): boolean =>
      (forks ??= new Set(this.memory?.id.filter((id) => id < 0))).has(-serial);
    this.anatomy = new Anatomy(this.organs, this.plant, this.origin, this.isGone, hadFork);
    this.first = takeFirstPose(this.anatomy, this.memory, hasAged);
    this.member = new Member(this.skeleton);
  }

  /** After a search that found no rest: the stems keep their directions, and take their full sizes. */
  giveUp(): void {
    const { skeleton } = this;
    this.isSettled = false;
    skeleton.pose.progress = 1;
    for (let link = 0; link < skeleton.count; link++) skeleton.place(skeleton.pose, link);
  }

  remember(): void {
    this.memory = memoryOf(this.skeleton, this.first.wood);
  }

  /** Its member's loads must be up to date. Gives whether anything broke. */
  breakOverstressed(): boolean {
    this.stress = stressesOf(this.anatomy, this.member.loads);
    const stems = this.isSettled
      ? firstToBreak(this.anatomy, this.stress).map((link) => this.skeleton.organ[link])
      : [];
    if (stems.length === 0) return false;
    for (const stem of stems) {
      this.broken.push(stem);
      this.isGone[stem] = 1;
    }
    this.organs.parent.forEach((parent, organ) => (this.isGone[organ] ||= this.isGone[parent] ?? 0));
    return true;
  }

  cuts(): Cuts | undefined {
    const organ = Int32Array.from(this.broken).sort();
    return organ.length > 0 ? { organ, kept: new Float64Array(organ.length) } : undefined;
  }

  /** For each organ: how it is turned from the way it was drawn, and its stress. */
  shape(): { turns: Float64Array; stress: Float32Array } {
    const { anatomy, skeleton } = this;
    const { kind, parent } = this.organs;
    const [turns, stress] = [new Float64Array(4 * kind.length), new Float32Array(kind.length)];
    for (let organ = 0; organ < kind.length; organ++) {
      const link = anatomy.linkOf[organ];
      const isOwn = link >= 0 && kind[organ] === STEM;
      if (isOwn) stress[organ] = this.stress[link];
      const inherited = parent[organ] < 0 ? NO_TURN : quaternionAt(turns, parent[organ]);
      setQuaternion(
        turns,
        organ,
        isOwn ? product(skeleton.pose.turn(link), inverse(anatomy.frameOf(link))) : inherited,
      );
    }
    return { turns, stress };
  }

  metrics(): Record<string, number> {
    const { skeleton, organs } = this;
    let [deflection, length, mass] = [0, 0, 0];
    for (let link = 0; link < skeleton.count; link++)
      if (skeleton.is(link, Part.Stem))
        deflection = Math.max(
          deflection,
          distance(rowOf(skeleton.pose.end, link), add(this.origin, rowOf(skeleton.drawn.end, link))),
        );
    this.isGone.forEach((isGone, organ) => {
      if (isGone && organs.kind[organ] === STEM) length += organLength(organs, organ);
      if (isGone) mass += this.anatomy.massOf(organ);
    });
    const stress = this.stress.reduce((most, own) => Math.max(most, own), 0);
    return { settled: Number(this.isSettled), deflection, stress, length_broken: length, mass_broken: mass };
  }
}
