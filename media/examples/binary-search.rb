# Each round halves the range between lo and hi.
# Step through it to watch the three cursors close in.
primes = [2, 3, 5, 7, 11, 13, 17]
wanted = 11
lo = 0
hi = primes.length - 1

while lo <= hi
  mid = (lo + hi) / 2
  break puts("found at #{mid}") if primes[mid] == wanted

  if primes[mid] < wanted
    lo = mid + 1
  else
    hi = mid - 1
  end
end
