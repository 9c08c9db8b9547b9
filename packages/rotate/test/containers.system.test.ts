import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { readJournals } from '@log/rotate';
import { describe, expect, test, vi } from 'vitest';
import { ADDON_OR_NOT, isRoot, numbersIn, startActor, succeeds, upTo } from './support/actor.js';
import { readText, stateFolder, writersFiles } from './support/files.js';
import { eventually, temporaryLog } from './support/setup.js';

const UNSHARE = ['unshare', '--pid', '--fork', '--kill-child', '--mount-proc'];
// The shell is process 1, which could not kill itself.
const prefix = [...UNSHARE, 'sh', '-c', '"$@"; exit', 'sh'];

function removeFromState(path, pattern) {
  const names = writersFiles(path).filter((name) => pattern.test(name));
  expect(names).not.toEqual([]);
  for (const name of names) fs.rmSync(join(stateFolder(path), name), { recursive: true });
}

const pairs = ADDON_OR_NOT.flatMap((writer) => ADDON_OR_NOT.map((other) => ({ writer, other })));

describe.runIf(isRoot && succeeds(...UNSHARE, 'true')).for(pairs)(
  'a writer $writer.addon, seen from another container $other.addon,',
  ({ writer: { flags }, other }) => {
    async function start() {
      const path = temporaryLog();
      const writer = startActor('writer', path, { flags, prefix });
      const sibling = startActor('sibling', path, { flags: other.flags, prefix });
      await writer.run('open', {});
      return { path, writer, sibling };
    }

    test.for([
      ['lock file', /\.lock$/],
      ['lock file and claims', /\.lock(?:\.claims)?$/],
      ...(flags.length > 0 ? [['claims', /\.claims$/]] : []),
    ])('is not recovered while it lives without its %s', async ([, pattern]) => {
      const { path, writer, sibling } = await start();
      const release = join(dirname(path), 'release');
      const blocked = writer.run('blockWithBatch', 10, release);
      const waiting = () => numbersIn(readJournals(path)[0].lines.join('\n'));
      await vi.waitFor(() => expect(waiting()).toEqual({ writer: upTo(10) }), eventually);
      removeFromState(path, pattern);
      expect(await sibling.run('recover')).toEqual([]);
      await sibling.run('open', {});
      expect(numbersIn(readText(path))).toEqual({});

      fs.writeFileSync(release, '');
      await blocked;
      await writer.run('write', 3000);
      await writer.run('close');
      expect(await writer.run('errors')).toEqual([]);
      expect(numbersIn(readText(path))).toEqual({ writer: upTo(3010) });
    });

    test('is recovered once it is dead, though its lock file is deleted', async () => {
      const { path, writer, sibling } = await start();
      await writer.runToDeath('dieWithBatch', 10);
      removeFromState(path, /\.lock$/);
      // The proof is the kernel's lock on the journal, which only the addon can ask.
      const lacksProof = flags.length === 0 && other.flags.length > 0;
      if (lacksProof) expect(await sibling.run('recover')).toEqual([]);
      const recoverer = lacksProof ? startActor('third', path, { prefix }) : sibling;
      expect(await recoverer.run('recover')).toMatchObject([{ records: 10 }]);
      expect(numbersIn(readText(path))).toEqual({ writer: upTo(10) });
      expect(writersFiles(path)).toEqual([]);
    });
  },
);
