const MAX_GROUPS = 4000;

/** Counts by key in bounded memory. When there are too many groups, the rarer half is dropped. */
export class Groups<Group extends { count: number }> {
  /** It becomes false when groups are dropped. A count may then be too low. */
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

/** Copies a string, because a slice of a long string keeps the whole string in memory. */
export function copyString(text: string): string {
  return Buffer.from(text).toString();
}
