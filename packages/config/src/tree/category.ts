/** What files and `logctl` call the root category, whose real name is empty. */
export const ROOT_NAME = 'default';

export const A_CATEGORY = 'a dotted name such as "db.pool", without "," or "="';

/** Normalises a category name as a user writes it. Returns `undefined` if it is not valid. */
export function readCategory(name: string): string | undefined {
  const category = name.trim().replace(/\.\*$/, '');
  if (/^(?:default|root|\*|)$/i.test(category)) return '';
  return /[,=*\p{Cc}]|^\.|\.$/u.test(category) ? undefined : category;
}
