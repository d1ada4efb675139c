import { describeScan, type ScanRequest, scan } from '../../search/scan.ts';
import type { Outcome } from '../job.ts';
import { type Control, Stopped } from './control.ts';

/** A scan changes no file of the user's, and so has no record to undo. */
export async function scanAsJob(request: ScanRequest, control: Control): Promise<Outcome> {
  control.enter('counting');
  try {
    const results = await scan(request, {
      checkpoint(entries) {
        control.progress.totalFiles = entries;
        return control.checkpoint();
      },
      onUnreadable: (path, cause) => control.remark(path, cause),
    });
    return {
      status: 'done',
      changes: results.length,
      ...control.tally,
      summary: results.map(describeScan).join('; '),
    };
  } catch (error) {
    if (error instanceof Stopped) return { status: 'cancelled', changes: 0, ...control.tally };
    throw error;
  }
}
