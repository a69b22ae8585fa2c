import { UsageError } from '../io.js';

/** What one run may download. Sizes are counted after decompression. */
export const LIMITS = {
  files: 1000,
  fileBytes: 50e6,
  totalBytes: 200e6,
  redirects: 10,
  silentMs: 20_000,
  fileMs: 60_000,
  totalMs: 300_000,
};

export type Limits = typeof LIMITS;

/** Going over a limit ends the command, whether or not anything needs that file. */
export class LimitError extends UsageError {
  constructor(url: URL, problem: string) {
    super(
      `Stopped downloading at ${url.href}: ${problem}. If you trust it, save it yourself, and map it in a --catalog`,
    );
  }
}

/** What is left of the limits. */
export class Budget {
  private files = 0;
  private bytes = 0;
  private ms = 0;

  constructor(readonly limits: Limits) {}

  /** Runs one download, which reports each piece that arrives, and is aborted at a limit. */
  async spend<T>(
    url: URL,
    download: (signal: AbortSignal, arrived: (bytes: number) => void) => Promise<T>,
  ): Promise<T> {
    const { files, fileBytes, totalBytes, silentMs, fileMs, totalMs } = this.limits;
    if (++this.files > files) throw new LimitError(url, `there are more than ${files} files`);
    const controller = new AbortController();
    const { signal } = controller;
    const stop = (problem: string): void => controller.abort(new LimitError(url, problem));
    const silence = setTimeout(stop, silentMs, `nothing has come for ${silentMs / 1000} s`);
    const timers = [
      silence,
      setTimeout(stop, fileMs, `it takes more than ${fileMs / 1000} s`),
      setTimeout(
        stop,
        Math.max(totalMs - this.ms, 0),
        `the files take more than ${totalMs / 1000} s in all`,
      ),
    ];
    const [start, before] = [performance.now(), this.bytes];
    try {
      return await download(signal, (bytes) => {
        silence.refresh();
        this.bytes += bytes;
        if (this.bytes - before > fileBytes) stop(`it is larger than ${fileBytes / 1e6} MB`);
        if (this.bytes > totalBytes)
          stop(`the files are larger than ${totalBytes / 1e6} MB in all`);
        signal.throwIfAborted();
      });
    } catch (error) {
      throw signal.aborted ? signal.reason : error;
    } finally {
      this.ms += performance.now() - start;
      timers.forEach(clearTimeout);
      // Lets go of a body that was not read to its end.
      controller.abort();
    }
  }
}
