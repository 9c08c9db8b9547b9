const MAX_GROUPS = 4000;

/** Groups by key, in bounded memory: when there are too many, the rarer half is forgotten. */
export class Groups<Group extends { count: number }> {
  /** False once some were forgotten: a count may then be too low. */
  isExact = true;
  private groups = new Map<string, Group>();

  /** Counts one more in the group, and returns it. */
  count(key: string, create: () => Group): Group {
    let group = this.groups.get(key);
    if (group === undefined) {
      if (this.groups.size === MAX_GROUPS) this.forgetRare();
      this.groups.set(copyString(key), (group = create()));
    }
    group.count++;
    return group;
  }

  all(): Group[] {
    return [...this.groups.values()];
  }

  private forgetRare(): void {
    const mostCommonFirst = [...this.groups].sort(([, a], [, b]) => b.count - a.count);
    this.groups = new Map(mostCommonFirst.slice(0, MAX_GROUPS / 2));
    this.isExact = false;
  }
}

/** A copy. A part of a long string would keep all of it alive. */
export function copyString(text: string): string {
  return Buffer.from(text).toString();
}
