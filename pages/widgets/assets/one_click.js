// The second click of a double click would act again, or on whatever has taken the button's place.
if (!window.sortplanTakesOneClick) {
  window.sortplanTakesOneClick = true;
  const buttons = '[data-testid^="stBaseButton-"], [data-testid="stPopoverButton"]';
  const ignoreASecond = (event) => {
    if (event.detail > 1 && event.target.closest?.(buttons)) {
      event.preventDefault();
      event.stopImmediatePropagation();
    }
  };
  window.addEventListener("click", ignoreASecond, true);
}
