// Each round halves the range between lo and hi.
// Step through it to watch the three cursors close in.
const primes = [2, 3, 5, 7, 11, 13, 17];
const wanted = 11;
let lo = 0;
let hi = primes.length - 1;

while (lo <= hi) {
  const mid = Math.floor((lo + hi) / 2);
  if (primes[mid] === wanted) {
    console.log("found at", mid);
    break;
  }
  if (primes[mid] < wanted) lo = mid + 1;
  else hi = mid - 1;
}
