// What the callback returns in one round is sum in the next.
const prices = [4, 12, 7, 2];

const total = prices.reduce((sum, price) => {
  return sum + price;
}, 0);

console.log(total);
