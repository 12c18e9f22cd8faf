export { checkCertificate } from '@dpllt/checker';
