export function Explorer() {
  return (
    <div class="screen">
      <h1 class="visually-hidden">Explore</h1>
    </div>
  );
}
