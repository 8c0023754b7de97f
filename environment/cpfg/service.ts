import { RunError } from '../../protocol/common/failure.js';
import type { Hello } from '../../protocol/conversation/messages.js';
import type { WorkerPool } from '../tracing/worker-pool.js';
import type { Service } from '../service.js';
import type { World } from '../world.js';
import { applyFormats, type Program, type Questions, toDigits } from './questions.js';
import type { CpfgSettings } from './settings.js';

/** Answers ?E as the program of a communication file does. */
export async function cpfgService(
  world: World,
  hello: Hello,
  startWorkerPool: () => Promise<WorkerPool>,
): Promise<Service> {
  if (hello.plants.length !== 1) throw new RunError('service', 'a communication file serves one model');
  const settings = world.cpfg as CpfgSettings;
  const program = await programOf(settings, hello.seed, startWorkerPool);
  return {
    queries: ['E'],
    async answer({ step }, batches) {
      for (const { table } of batches) {
        if (!table.cpfg) throw new RunError('protocol', 'the table of ?E lacks its "cpfg" columns');
        const questions = table as Questions;
        const { values } = table;
        const exact = values.slice();
        const sent = values.map((value) => toDigits(value));
        values.set(sent);
        applyFormats(questions, settings);
        await program.answer(questions, step);
        for (let i = 0; i < values.length; i++)
          values[i] = values[i] === sent[i] ? exact[i] : toDigits(values[i]);
      }
    },
    close: async () => program.close?.(),
  };
}

async function programOf(
  settings: CpfgSettings,
  seed: number,
  startWorkerPool: () => Promise<WorkerPool>,
): Promise<Program> {
  const { program } = settings;
  switch (program.name) {
    case 'honda81':
      return (await import('./programs/crowding.js')).honda81(program);
    case 'ecosystem':
      return (await import('./programs/crowding.js')).ecosystem(program);
    case 'chiba':
      return (await import('./programs/chiba.js')).chiba(program, await startWorkerPool());
    case 'takenaka':
      return (await import('./programs/takenaka.js')).takenaka(program, await startWorkerPool());
    case 'clover':
      return (await import('./programs/clover.js')).clover(program);
    case 'arvo':
      return (await import('./programs/arvo.js')).arvo(program);
    case 'soil':
      return (await import('./programs/soil.js')).soil(program);
    case 'QuasiMC':
      return (await import('./programs/quasi-mc.js')).quasiMc(program, seed, await startWorkerPool());
    case 'executable':
      return (await import('./node-executable.js')).startExecutable(settings);
  }
}
