// This should print 60, yet it prints NaN: the last
// round reads one slot beyond the end.
const scores = [10, 20, 30];
let total = 0;

for (let i = 0; i <= scores.length; i++) {
  total += scores[i];
}

console.log(total);
