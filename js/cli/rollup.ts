import { runCommand } from './command';

runCommand('rollup');
