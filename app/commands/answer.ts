import { createInterface } from 'node:readline';
import { openAnswerer } from '../../environment/cpfg/answerer.js';
import { answersText, controlOf, END_OF_ANSWERS, readQuestions, READY } from '../../environment/cpfg/wire.js';
import { startWorkerPool } from '../../environment/tracing/node-worker-pool.js';
import { type Diagnostic, formatDiagnostic, inputError } from '../../protocol/common/failure.js';
import { readAnswerFiles } from '../../scenarios/cpfg/answer-files.js';
import { ownWords } from '../../scenarios/cpfg/environment-file.js';

/** Is cpfg's environmental program: questions come on standard input, and answers go to standard output. */
export async function answer(words: string[]): Promise<void> {
  const communicationFile = words.includes('-e') ? words.at(words.indexOf('-e') + 1) : undefined;
  const others = ownWords(words);
  if (communicationFile === undefined || others.length !== 1)
    throw inputError(
      'answer takes a communication file and a world',
      undefined,
      'espalier answer -e plant.e world.yaml',
    );
  const warnings: Diagnostic[] = [];
  const { communication, query, world } = readAnswerFiles(communicationFile, others[0], warnings);
  for (const warning of warnings) console.error(formatDiagnostic(warning));
  const program = await openAnswerer(query, world, startWorkerPool);
  process.stdout.write(READY);
  try {
    let lines: string[] = [];
    for await (const line of createInterface({ input: process.stdin })) {
      const control = controlOf(line);
      if (!control) {
        lines.push(line);
        continue;
      }
      if (control.isExit) return void process.stdout.write(END_OF_ANSWERS + READY);
      if (!control.isLast) {
        // cpfg waits after each chunk, in case it can be answered at once.
        process.stdout.write(END_OF_ANSWERS);
        continue;
      }
      const { questions, addresses } = readQuestions(lines, communication);
      await program.answer(questions, control.step);
      process.stdout.write(answersText(questions, addresses));
      lines = [];
    }
  } finally {
    process.stdin.destroy();
    await program.close?.();
  }
}
