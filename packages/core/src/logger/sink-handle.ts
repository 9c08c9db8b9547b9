import type { LevelInput } from '../levels/level.js';
import type { AttachedSink } from '../sinks/attached-sink.js';
import { shared } from '../thread/shared-state.js';
import type { SinkHandle } from './logger.js';
import type { Tree } from './tree.js';

export function createSinkHandle(tree: Tree, attached: AttachedSink): SinkHandle {
  function changed(): void {
    attached.refresh();
    shared.revision++;
  }
  return {
    get level(): LevelInput | undefined {
      return attached.level;
    },
    set level(level) {
      try {
        attached.level = level === undefined ? level : tree.levels.require(level, 'level').name;
        changed();
      } catch (error) {
        tree.report(error, { sink: attached.name });
      }
    },
    get enabled(): boolean {
      return attached.isEnabled;
    },
    set enabled(enabled) {
      attached.isEnabled = enabled;
      changed();
    },
    async remove() {
      const released = tree.router.remove(attached);
      changed();
      await released;
    },
  };
}
