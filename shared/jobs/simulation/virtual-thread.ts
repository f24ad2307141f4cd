import type { Catalogue } from '../../instances/catalogue.ts';
import type { FromThread, Port, ThreadReply, ThreadRequest, ToThread } from '../protocol.ts';
import type { Sandbox } from '../sandbox.ts';
import { serve } from '../solving/serve.ts';
import { Workspaces } from '../solving/workspace.ts';
import { Core, type VirtualClock } from './virtual-clock.ts';

class VirtualPort<Out, In> implements Port<Out, In> {
  other?: VirtualPort<In, Out>;
  private listener?: (message: In) => void;

  constructor(
    private readonly clock: VirtualClock,
    private readonly core: Core | undefined,
  ) {}

  postMessage(message: Out): void {
    const [{ other }, copy] = [this, structuredClone(message)];
    this.clock.schedule(other?.core, 0, () => other?.listener?.(copy));
  }

  on(_event: 'message', listener: (message: In) => void): void {
    this.listener = listener;
  }

  close(): void {
    this.listener = undefined;
  }
}

/** A solver thread with a core and caches of its own. Its assignments really run. */
export class VirtualThread implements Sandbox {
  readonly core = new Core();
  readonly workspaces: Workspaces;

  constructor(
    private readonly clock: VirtualClock,
    catalogue: Catalogue,
  ) {
    this.workspaces = new Workspaces(catalogue);
  }

  connect(): { port1: Port<ToThread, FromThread>; port2: Port<FromThread, ToThread> } {
    const port1 = new VirtualPort<ToThread, FromThread>(this.clock, this.clock.core);
    const port2 = new VirtualPort<FromThread, ToThread>(this.clock, this.core);
    [port1.other, port2.other] = [port2, port1];
    return { port1, port2 };
  }

  run({ port, job, stopFlag, dueBack, ...assignment }: ThreadRequest, kill: AbortSignal): Promise<ThreadReply> {
    const { clock } = this;
    const caller = clock.core;
    const request = { ...structuredClone(assignment), port, job, stopFlag, dueBack };
    return new Promise((resolve, reject) => {
      const onKill = (): void => reject(new Error('killed'));
      kill.addEventListener('abort', onKill);
      clock.schedule(this.core, 0, async () => {
        const reply = await serve(request, this.workspaces);
        clock.schedule(caller, 0, () => resolve(reply));
      });
    });
  }
}
