// Runs Azurite for as long as standard input stays open.
//
// Azurite keeps its data in memory and saves it every five seconds, and when asked to stop. Tying it to a pipe means
// that it is asked however its owner ends, even by SIGKILL. It runs in a process group of its own, so that Ctrl+C
// does not take storage away from an owner that is still finishing its work.
//
// Usage: node azurite-host.cjs PID_FILE AZURITE_SCRIPT [AZURITE_OPTION...]
'use strict';
const { spawn } = require('node:child_process');
const fs = require('node:fs');
const { setTimeout: sleep } = require('node:timers/promises');

const [pidFile, script, ...options] = process.argv.slice(2);

function detach() {
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => {});
  spawn(process.execPath, process.argv.slice(1), {
    detached: true,
    stdio: 'inherit',
    windowsHide: true,
    env: { ...process.env, SYSRISK_AZURITE_DETACHED: '1' },
  }).on('exit', code => process.exit(code ?? 1));
}

function predecessorIsRunning() {
  try {
    process.kill(Number(fs.readFileSync(pidFile, 'utf8')) || NaN, 0);
    return true;
  } catch {
    return false;
  }
}

let stopping = false;

// Azurite saves each database by writing NAME~ and renaming it. If that fails it says nothing, and forgets that anything is
// unsaved. So the write is tried again here until it succeeds, and the owner is told meanwhile.
function watchSaves() {
  const writeFile = fs.writeFile;
  /** @type {Map<string, string>} */
  const unsaved = new Map();
  const tell = () => console.log(`sysrisk-unsaved: ${[...unsaved.values()][0] ?? ''}`);

  /** @type {(path: string, text: string, done: fs.NoParamCallback, triesWhileStopping?: number) => void} */
  const save = (path, text, done, triesWhileStopping = 3) => writeFile(path, text, error => {
    if (!error) {
      if (unsaved.delete(path)) tell();
      return done(null);
    }

    if (!unsaved.has(path)) {
      unsaved.set(path, error.code ?? 'unknown cause');
      tell();
    }

    if (triesWhileStopping === 0) process.exit(1);
    setTimeout(save, 1000, path, text, done, stopping ? triesWhileStopping - 1 : triesWhileStopping);
  });

  /** @param {unknown[]} call */
  const watched = (...call) => Reflect.apply(call.length === 3 && String(call[0]).endsWith('.json~') ? save : writeFile, fs, call);
  Object.assign(fs, { writeFile: watched });
}

async function host() {
  // The owner's end of these pipes may be gone while Azurite is still saving.
  process.stdout.on('error', () => {});
  process.stderr.on('error', () => {});

  // After a restart the previous Azurite may still be saving. The wait is bounded because process ids are reused.
  for (let waited = 0; waited < 60_000 && predecessorIsRunning(); waited += 100) await sleep(100);
  fs.writeFileSync(pidFile, String(process.pid));
  process.on('exit', () => fs.rmSync(pidFile, { force: true }));

  watchSaves();
  process.argv = [process.execPath, script, ...options];
  require(script);

  process.stdin.resume().on('close', async () => {
    stopping = true;
    while (process.listenerCount('message') === 0) await sleep(50);
    process.emit('message', 'shutdown');
    setTimeout(() => process.exit(1), 55_000).unref();
  });
}

if (process.env.SYSRISK_AZURITE_DETACHED) host();
else detach();
