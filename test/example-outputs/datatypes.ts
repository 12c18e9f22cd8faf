export const EXPECTED = {
  permissions: /^.* ownership: an editor can copy over a locked page\n.* right to edit: locked pages are safe$/,
};

export const REPLIES = {
  'stack-machine.smt2': /^sat\n\(\(first over\)\n \(second add\)\)\nunsat\n$/,
};
