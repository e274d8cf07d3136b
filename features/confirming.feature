Feature: Confirming an email address

  Background:
    Given Ann has joined the club
    And I follow "Profile"

  Scenario: A member confirms their address
    When I press "Confirm my address"
    And I open the email to "ann@example.com" with the subject "Confirm your address"
    Then the email should be from "The Book Club"
    And I should see "Hello Ann"
    When I follow the link in the email
    Then I should be on the home page
    And I should see "Your address is confirmed."

  Scenario: The link works only once
    Given I press "Confirm my address"
    And I open the email to "ann@example.com"
    And I follow the link in the email
    When I follow the link in the email
    Then I should see "That link has been used."
