import { runCommand } from './command';

runCommand('furl');
