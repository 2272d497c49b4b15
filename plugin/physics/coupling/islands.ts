import type { PhysicsEngine } from "@babylonjs/core/Physics/v2/physicsEngine.js";
import { jointsByBody, type HavokJoint } from "../../internals/joints.js";
import type { Simulation } from "../../simulation/simulation.js";
import type { Mover } from "../bodies/mover.js";
import type { Movers } from "../bodies/movers.js";
import { contactRows, findContacts } from "../constraints/contacts.js";
import { jointRows } from "../constraints/joint-rows.js";
import type { Coupling } from "./coupling.js";
import { Island } from "./island.js";

/** In spacings: how far apart bodies may be for their proxies to meet in a frame, and for them to count as touching. */
const CONTACT_MARGIN = 0.5;
const CONTACT_SLACK = 0.1;

/** Brings a body up to date for this frame. Returns its coupling, which it makes if the body is dynamic. */
export type Enlist = (mover: Mover) => Coupling | undefined;

/** Gathers the bodies near the material, and all that they are joined to or touch, into islands. */
export class Islands {
  list: Island[] = [];
  /** Whether the engine has stepped a frame that is not yet described. */
  private wasPushed = false;
  /** The islands of each frame whose report has yet to come. */
  private readonly unreported: Island[][] = [];

  constructor(
    private readonly simulation: Simulation,
    private readonly movers: Movers,
    private readonly enlist: Enlist,
  ) {}

  push(seconds: number): void {
    if (!this.wasPushed) this.predict(seconds);
    this.wasPushed = true;
    for (const island of this.list) island.push(seconds);
  }

  release(): void {
    for (const island of this.list) island.release();
  }

  clear(): void {
    this.release();
    this.wasPushed = false;
    this.list = [];
    this.unreported.length = 0;
  }

  noteReport(frameNumber: number): void {
    while (this.unreported[0]?.[0].frameNumber <= frameNumber) this.unreported.shift();
  }

  /** Finds the islands of these couplings after a frame of `seconds`, and works out how their proxies are to move. */
  describe(couplings: readonly Coupling[], engine: PhysicsEngine, seconds: number): void {
    const joints = couplings.length > 0 ? jointsByBody(engine) : undefined;
    const jointsOf = ({ mover, body }: Coupling): HavokJoint[] =>
      (joints?.get(body.body) ?? []).filter((joint) => joint.isEnabled && this.endsOf(joint).includes(mover));

    // A set goes on to the couplings that are added to it meanwhile.
    const all = new Set(couplings);
    const partners = new Map<Coupling, Coupling[]>();
    for (const coupling of all) {
      coupling.measure(seconds, engine.gravity);
      for (const other of this.findNeighbours(coupling, jointsOf(coupling), seconds)) {
        const partner = this.enlist(other);
        if (!partner || partner === coupling) continue;
        all.add(partner);
        partners.set(coupling, [...(partners.get(coupling) ?? []), partner]);
        partners.set(partner, [...(partners.get(partner) ?? []), coupling]);
      }
    }

    this.list = [];
    for (const start of all) {
      const members = new Set([start]);
      for (const member of members) for (const partner of partners.get(member) ?? []) members.add(partner);
      for (const member of members) all.delete(member);
      this.list.push(this.islandOf(members, new Set([...members].flatMap(jointsOf)), seconds));
    }
    for (const island of this.list) island.describe(this.wasPushed);
    if (this.list.length > 0) this.unreported.push(this.list);
    this.wasPushed = false;
  }

  /** Extrapolates the proxies from the last report to now. */
  private predict(seconds: number): void {
    const { list, unreported } = this;
    const horizon = unreported.reduce((total, [island]) => total + island.seconds, seconds);
    for (const islands of unreported)
      for (const { members } of islands) for (const { steering } of members) steering.rewind();
    for (const island of list) island.rewind(unreported[0]?.[0].frameNumber ?? -1, horizon);
    for (const islands of unreported) {
      for (const island of islands) island.extrapolate();
      for (const island of list) island.followImpact(islands[0].frameNumber);
    }
  }

  private endsOf({ parent, child }: HavokJoint): Mover[] {
    return [this.movers.of(parent), this.movers.of(child)];
  }

  /** Updates a body's contacts. Returns the bodies that it touches or is joined to. */
  private findNeighbours(coupling: Coupling, joints: HavokJoint[], seconds: number): Mover[] {
    const { mover, body, steering } = coupling;
    const { isAsleep } = body;
    if (!isAsleep || !coupling.areContactsFinal || coupling.contacts.some(({ other }) => !other.body!.exists)) {
      const ignored = joints.flatMap((joint) => (joint.allowsCollisions ? [] : this.endsOf(joint)));
      const reach =
        CONTACT_MARGIN * this.simulation.space.spacing +
        steering.reportedOffset.sizeWithin(mover.radius) +
        seconds * Math.max(coupling.startVelocity.linear.length(), coupling.endVelocity.linear.length());
      coupling.contacts = findContacts(mover, reach, this.movers, (other) => !ignored.includes(other));
      coupling.areContactsFinal = isAsleep;
    }
    return [
      ...new Set([...joints.flatMap((joint) => this.endsOf(joint)), ...coupling.contacts.map(({ other }) => other)]),
    ];
  }

  private islandOf(members: Set<Coupling>, joints: Set<HavokJoint>, seconds: number): Island {
    const island = new Island(this.simulation, this.simulation.frameNumber, seconds);
    // The heaviest stands for them all in a fall.
    island.members.push(...[...members].sort((a, b) => b.body.mass - a.body.mass));
    for (const joint of joints) {
      const [parent, child] = this.endsOf(joint).map((mover) => ({ mover, member: this.enlist(mover) }));
      island.rows.push(...jointRows(joint, parent, child, seconds));
    }
    const slack = CONTACT_SLACK * this.simulation.space.spacing;
    for (const member of members) {
      for (const contact of member.contacts) {
        const partner = this.enlist(contact.other);
        if (partner && findsBetter(partner, member)) continue;
        island.rows.push(...contactRows(contact, member.mover, [member, partner], slack, seconds));
      }
    }
    return island;
  }
}

/** If both bodies have found their contact, the smaller one's points are used. */
function findsBetter(a: Coupling, b: Coupling): boolean {
  const difference = a.mover.radius - b.mover.radius || a.slot - b.slot;
  return difference < 0 && a.contacts.some(({ other }) => other === b.mover);
}
