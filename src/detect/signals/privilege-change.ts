import type { Actor, JudgedDay } from "../history.ts";
import { type Observation, STRONG, WEAK } from "../observation.ts";
import type { Change, IdentityDay } from "../profile/profile.ts";
import { dayRange } from "../range.ts";
import { sum } from "../statistics.ts";
import { type Deed, hasDone, isAdministrator, isGroupsWork, isWidespread } from "../usual/administration.ts";
import { counted, listed } from "../wording.ts";

const PASSWORD_CHANGE =
  /^(alter (user|role|login) \S+ (with )?(encrypted )?(password|identified by)|set password)[ =?]*$/i;

const accessChangesOn = ({ changes }: IdentityDay): Change[] => changes.filter(({ isAccessChange }) => isAccessChange);
const changesAccess: Deed = (day) => accessChangesOn(day).some(({ isRefused }) => !isRefused);

export async function privilegeChange(actor: Actor, day: JudgedDay): Promise<Observation | null> {
  const changes = accessChangesOn(actor.today);
  if (!day.hasHistory || changes.length === 0) return null;
  if (hasDone(actor, changesAccess) || isGroupsWork(actor, day, changesAccess)) return null;

  const filter = { category: { eq: "accessChange" }, ...dayRange(actor.today.day) };
  const isOwnPassword = async (): Promise<boolean> => {
    const [first, ...others] = await day.ask({ ...filter, identity: { eq: actor.name } }, ["fingerprint"]);
    return others.length === 0 && PASSWORD_CHANGE.test(first?.fingerprint ?? "");
  };
  const isDoubtful = isAdministrator(actor, day) || isWidespread(day, changesAccess) || (await isOwnPassword());
  const observed = sum(changes.map(({ count }) => count));
  const types = [...new Set(changes.map(({ statementType }) => statementType))];
  return {
    strength: isDoubtful ? WEAK : STRONG,
    what: `ran ${counted(observed, "statement")} to change access (${listed(types)})`,
    usual: `it changed none in the ${day.past.length} days before`,
    observed,
    expected: 0,
    unit: "activities",
    filter,
  };
}
