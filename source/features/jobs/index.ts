export { startJob, submitJob } from './attend.ts';
export { jobLine } from './job-line.ts';
export { unfinishedJobs } from './state.ts';
