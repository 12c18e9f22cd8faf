export { Enum, Struct, Union, enumSort, recordSort, unionSort, unionSorts } from '@dpllt/theory-datatypes/api';
export type { EnumSort, FieldOf, Fields, Outcome, Variants } from '@dpllt/theory-datatypes/api';
export type { RecordLike, RecordValue, UnionLike, UnionValue } from '@dpllt/theory-datatypes/api';
export { datatypesPlugin } from '@dpllt/theory-datatypes';
