import { hidePrograms } from './programs.ts';

hidePrograms();
