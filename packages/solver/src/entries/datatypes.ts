export { datatypesPlugin } from '@dpllt/theory-datatypes';
