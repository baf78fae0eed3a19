export { writeHtmlReport } from './report/html-report.js';
export { writeStudy } from './report/shipped-studies.js';
export { startDashboard } from './server/dashboard.js';
export type { Dashboard, DashboardOptions } from './server/dashboard.js';
