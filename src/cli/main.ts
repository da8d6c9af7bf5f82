import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { cleanUpAtExit } from '../io/cleanup.ts';
import { StampFile } from './stamps.ts';
import { start } from './start.ts';

const words = process.argv.slice(2);
cleanUpAtExit();
process.exitCode = await start(words, new StampFile(words, dirname(fileURLToPath(import.meta.url))));
