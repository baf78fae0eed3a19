export { writeHtmlReport } from './report/html-report.js';
export { writeStudy } from './report/write-study.js';
export { startDashboard } from './server/dashboard.js';
export type { Dashboard, DashboardOptions } from './server/dashboard.js';
