import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join, resolve } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';

/** A queue with room for four bytes, which is full at `capacity`. Whatever byte is watched must come out as it went in. */
const queue = (capacity) => `
module top(input clock, input push, input pop, input [7:0] data);
  reg [7:0] memory [0:3];
  reg [2:0] head = 0, tail = 0;
  wire [2:0] count = tail - head;
  (* anyconst *) reg [2:0] watched;
  reg [7:0] expected;
  always @(posedge clock) begin
    if (push && count != ${capacity}) begin
      memory[tail[1:0]] <= data;
      tail <= tail + 1;
      if (tail == watched) expected <= data;
    end
    if (pop && count != 0) head <= head + 1;
  end
  always @* if (count != 0 && head == watched) assert(memory[head[1:0]] == expected);
endmodule`;

it.skipIf(spawnSync('yosys', ['-V']).error).each([
  [4, 'PASSED', 7],
  // The fifth byte overwrites the first.
  [5, 'FAILED', 5],
])('lets yosys-smtbmc check a queue that takes %i bytes', (capacity, status, lastStep) => {
  const cwd = mkdtempSync(join(tmpdir(), 'dpllt-yosys-'));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  const env = { ...process.env, PATH: cwd + delimiter + process.env.PATH };
  const run = (command, ...args) => spawnSync(command, args, { cwd, env, encoding: 'utf8' }).stdout;
  symlinkSync(resolve('bin/dpllt.js'), join(cwd, 'z3'));
  writeFileSync(join(cwd, 'design.v'), queue(capacity));
  run('yosys', '-p', 'read_verilog -formal design.v; prep -top top -nordff; dffunmap; write_smt2 -wires design.smt2');
  const log = run('yosys-smtbmc', '-s', 'z3', '-t', '8', '--dump-vcd', 'trace.vcd', 'design.smt2');
  expect(log).toContain(`Status: ${status}`);
  expect(log.match(/assertions in step \d+/g).at(-1)).toBe(`assertions in step ${lastStep}`);
});
