export { guessesModel } from '@dpllt/core';
